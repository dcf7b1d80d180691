from domain import Context, Value
from domain.presenting.presenter import Presenter, computed_by


class Counting(Presenter):
    def values(self):
        self.arguments["made"].append("values")
        yield Value("n", "N", 3, says="Three.")

    def summary(self):
        return self.sentences_of("absent", "n")

    def tables(self):
        self.arguments["made"].append("tables")
        return ()

    def plots(self):
        self.arguments["made"].append("plots")
        return ()

    def defaults(self):
        return {"blank": "a week", "typed": "a day"}


def test_each_part_is_made_once_and_only_if_it_is_wanted():
    made = []
    arguments = {"made": made, "blank": None, "typed": 2}
    result = computed_by(Counting)(arguments, Context(plots=False))
    assert made == ["values", "tables"]
    assert (result.summary, result.defaults) == (("Three.",), {"blank": "a week"})
