from domain.curves.goel_okumoto import GoelOkumotoBounds, goel_okumoto_bounds

__all__ = ["GoelOkumotoBounds", "goel_okumoto_bounds"]
