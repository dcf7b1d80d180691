from domain.core.contract import *
