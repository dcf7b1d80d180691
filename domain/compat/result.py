from domain.core.result import *
