from domain.catalogue import *
