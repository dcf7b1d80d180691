from domain.presenting.formulas.values import *
