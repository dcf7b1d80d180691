from domain.presenting.formulas.estimate import *
