from domain.core.errors import *
