"""The fixed words of the methods, as the contracts spell them."""

FACTORS = ("occurrence", "severity", "detection")
RATING_WORDS = ("remote", "low", "moderate", "high", "very high")
OPINION_TERMS = ("very low", "low", "medium low", "medium", "medium high", "high", "very high")
EDUCATION = ("high school", "associate degree", "BSc", "MSc", "PhD")
POSITION_SCORES = {
    "professor": 5,
    "manager": 5,
    "associate professor": 4,
    "senior engineer": 4,
    "engineer": 3,
    "technician": 2,
    "operator": 2,
    "worker": 1,
}
SEVERITY_CLASSES = {"Blitz": (9, 10), "A": (7, 8), "B": (5, 6), "C": (3, 4)}
SEVERITY_PATTERN = r"^([1-4])((?:SP|SH|R|H)*)$"
GATE_TYPES = ("and", "or", "atleast", "inhibit", "not", "xor", "nand", "nor")
CCF_MODELS = ("beta", "mgl", "alpha")
SOURCE_KINDS = ("part", "assembly", "mode", "component", "experts", "defect")
CATEGORIES = ("B", "1", "2", "3", "4")
LEVELS = ("a", "b", "c", "d", "e")

HOURS_PER_YEAR = 8760
FIT_HOURS = 1e9
FPMH_HOURS = 1e6
