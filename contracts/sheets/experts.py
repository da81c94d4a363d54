"""The sheets of an expert survey."""

from ..columns import amount
from ..model import Traced, column, key, needed
from ..vocabulary import EDUCATION, OPINION_TERMS


class Experts(Traced):
    """The panel. A survey form's export may hold these columns beside the answers."""

    expert: str = key("The expert's name or id.")
    position: str = column("A position of the rubric, or of elicitation.position_scores.")
    experience_years: float = amount("Years in the job.", maximum=100)
    education: str = column("The highest degree.", choices=EDUCATION)
    age: float = amount("In years.", maximum=120)
    score: float = column("Overrides the rubric's score.", above=0)


class Opinions(Traced):
    """The experts' answers. A form's export, with one column for each event, is read too."""

    expert: str = key("Who answered.")
    event: str = key("What they were asked about.")
    rating: str = needed("How likely they think it.", choices=OPINION_TERMS)
