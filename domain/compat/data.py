from domain.core.data import *
