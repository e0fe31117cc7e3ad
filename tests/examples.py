"""One ordinary problem for every form and every set of inputs that it takes."""

CELLE = {"origin": "celle"}
AEGIDIUS = {**CELLE, "phi": "52 22 14.9611", "lon": "27 24 24.6290"}
AEGIDIUS_XY = {**CELLE, "x": "-28308.394", "y": "-23271.813"}
TRIANGLE = {"a": "105972.85", "alpha": "86 13 58.84", "beta": "40 39 30.38", "phi": "51 22"}
SECTION_79 = {"phi0": "48", "x": "-100000", "y": "-100000", "a": "-200000", "b": "-200000"}
INTO_KALTENBORN = {**CELLE, "x": "-40000", "y": "5000", "to": "28"}

EXAMPLES = [
    ("jordan-xy", AEGIDIUS),
    ("jordan-geo", AEGIDIUS_XY),
    ("form6", AEGIDIUS),
    ("form6-control", AEGIDIUS),
    ("loewe", AEGIDIUS_XY),
    ("arc", {**CELLE, "phi": "52 22 16.7395"}),
    ("arc", {**CELLE, "x": "-28308.394"}),
    ("jordan-equator", AEGIDIUS),
    ("jordan-equator", {**AEGIDIUS, "drop": "5000000"}),
    ("time", {"angle": "27 44 54.8477"}),
    ("time", {"time": "0 13 8.672020"}),
    ("triangle-additament", TRIANGLE),
    ("triangle-additament", {**TRIANGLE, "gamma": "53 6 45.63"}),
    ("triangle-legendre", TRIANGLE),
    ("triangle-legendre", {**TRIANGLE, "gamma": "53 6 47"}),
    ("local", {**CELLE, "x0": "-26868.28", "y0": "-24709.77", "x": "-26485.30", "y": "-23180.99"}),
    ("polar", {**CELLE, "a": "30000", "b": "40000", "s": "25000", "alpha": "130 12 5"}),
    ("transform-geo", SECTION_79),
    ("transform-geo", INTO_KALTENBORN),
    ("transform-direct", SECTION_79),
    ("transform-direct", INTO_KALTENBORN),
    ("transform-direct", {**SECTION_79, "gamma": "-1 52 10.36"}),
    ("conic", {**CELLE, "phi": "53 20 5", "lon": "29 10 7"}),
    ("conic", AEGIDIUS_XY),
    ("transverse", {**CELLE, "phi": "53 20 5", "lon": "29 10 7"}),
    ("transverse", AEGIDIUS_XY),
    ("reduction", {"phi0": "51 50", "x1": "30000", "y1": "0", "x2": "40000", "y2": "20000"}),
]
IDS = [f"{form}-{'-'.join(list(inputs)[-2:])}" for form, inputs in EXAMPLES]
