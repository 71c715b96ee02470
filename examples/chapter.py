"""Every example of "The algebraic method in experimental design", by Maruri-Aguilar and Wynn.

Each published value is set beside the computed one. Where the two differ, the reason follows.
The script fails if a difference has no reason, or a reason has no difference.
"""

from itertools import combinations, permutations
from pathlib import Path

import casbridge as cb

surprises = []


def compare(what, published, computed, reason=None):
    print(f"  {what}\n    published: {show(published)}\n    computed:  {show(computed)}")
    print(f"    DIFFERENT. {reason}" if published != computed else "    The same.")
    if (published != computed) != bool(reason):
        surprises.append(what)


def show(value):
    return ", ".join(map(str, sorted(value))) if isinstance(value, set) else value


def design(name):
    return cb.read_design(Path(__file__).parent / "data" / f"{name}.csv")


def compare_model(what, of, order, published):
    terms = cb.Model(published.split(), of.factors).terms
    compare(f"{what}, {order}", set(terms), set(cb.identify_model(of, order).terms))


def polynomials(values, variables):
    return [str(p.as_expr()) for p in cb.Ideal(values, variables).generators]


def classes(fan):
    return [(each.total_degree, each.size, each.closed) for each in fan.classes()]


def main_effects(count):
    return " ".join(["1", *(f"x{i + 1}" for i in range(count))])


print("Term orders. The printed definitions are garbled; these are the standard ones.")
for order, sign in (("deglex", -1), ("degrevlex", 1)):
    compare(f"x*y^2 against x^2*z, {order}", sign, cb.compare_monomials("x*y^2", "x^2*z", order))

print("Hilbert series")
compare(
    "of (x^3, x*y^2, y^4)",
    (1, 2, 3, 2),
    cb.hilbert_series(cb.Ideal(["x^3", "x*y^2", "y^4"])).numerator,
)
seven = main_effects(7).split()[1:]
quadrics = cb.Ideal([*(f"{x}^2" for x in seven), *map("*".join, combinations(seven, 2))])
compare("of all quadratic monomials in 7 variables", (1, 7), cb.hilbert_series(quadrics).numerator)

print("Screening designs")
screening = design("screening7")
for order, terms in {
    "degrevlex": f"{main_effects(7)} x6^2 x7^2 x2*x7 x3*x7 x4*x7 x5*x7 x6*x7",
    "deglex": f"{main_effects(7)} x5^2 x6^2 x7^2 x5*x6 x4*x7 x5*x7 x6*x7",
    "lex": "1 x7 x7^2 x6 x6*x7 x6*x7^2 x6^2 x6^2*x7 x6^2*x7^2 x5 x5*x7 x5*x6 x5*x6*x7 x5^2 x5^2*x7",
}.items():
    compare_model("7 factors", screening, order, terms)
with_x10 = " ".join(f"x{i}*x10" for i in range(2, 11))
compare_model(
    "10 factors", design("screening10"), "degrevlex", f"{main_effects(10)} x9^2 {with_x10}"
)
compare(
    "10 factors, lex: total degree",
    44,
    cb.identify_model(design("screening10"), "lex").total_degree,
)
fan = cb.algebraic_fan(screening)
compare(
    "models, classes and closed classes",
    (18368, 25, 6),
    (len(fan), len(fan.classes()), sum(each.closed for each in fan.classes())),
)

print("The frame of a 5 × 5 factorial")
frame = design("frame16")
published = ["x1^2*x2^2 - 4*x1^2 - 4*x2^2 + 16", "x2^5 - 5*x2^3 + 4*x2", "x1^5 - 5*x1^3 + 4*x1"]
compare("basis", *(polynomials(p, frame.factors) for p in (published, cb.groebner_basis(frame))))
compare("one model under every order", True, cb.is_echelon(frame))
print("  The chapter lists x1^7 and x2^7 where it means the single monomial x1^7*x2^7.")
for power, form in {
    2: "4*x1^2 + 4*x2^2 - 16",
    4: "16*x1^4 + 16*x2^4 - 256",
    6: "320*x1^4 + 320*x2^4 - 256*x1^2 - 256*x2^2 - 4096",
    8: "5376*x1^4 + 5376*x2^4 - 5120*x1^2 - 5120*x2^2 - 65536",
    3: "4*x1^3*x2 + 4*x1*x2^3 - 16*x1*x2",
    5: "80*x1^3*x2 + 80*x1*x2^3 - 384*x1*x2",
    7: "1344*x1^3*x2 + 1344*x1*x2^3 - 6656*x1*x2",
    9: "21760*x1^3*x2 + 21760*x1*x2^3 - 108544*x1*x2",
}.items():
    computed = cb.normal_form(f"(x1*x2)^{power}", frame)
    compare(f"normal form of (x1*x2)^{power}", *polynomials([form, computed], frame.factors))
for start in (2, 3):
    low, high = (["1", f"(x1*x2)^{n}", f"(x1*x2)^{n + 2}"] for n in (start, start + 4))
    compare(f"{low} aliased with {high}", True, cb.are_statistically_aliased(low, high, frame))

print("The regular fraction with ABCD and CDEF")
fraction = cb.design_from_equations(
    [*(f"x{i}^2 = 1" for i in range(1, 7)), "x1*x2*x3*x4 = 1", "x3*x4*x5*x6 = 1"]
)
compare("resolution", 3, cb.resolution(fraction), "Every word has four letters, so it is IV.")
shared = "1 x2 x4 x5 x6 x2*x4 x2*x6 x4*x6 x5*x6 x2*x4*x6"
compare_model("model", fraction, "degrevlex", f"{shared} x1 x3 x1*x4 x1*x6 x3*x6 x1*x4*x6")
compare_model(
    "model", fraction, "lex", f"{shared} x2*x5*x6 x4*x5*x6 x2*x4*x5*x6 x2*x5 x4*x5 x2*x4*x5"
)
table = cb.alias_table(fraction)
compare("aliases of x1*x4*x6", {"x2*x3*x6", "x1*x3*x5", "x2*x4*x5"}, set(table["x1*x4*x6"]))
compare("rows of the alias table", 16, len(table))
print(*(f"    {row}" for row in str(table).splitlines()), sep="\n")
published = [(26, 24, False)] * 3 + [(28, 24, False)] * 2 + [(32, 12, False)]
compare("classes: total degree, size, closed", published, classes(cb.algebraic_fan(fraction)))

print("Plackett-Burman, 8 runs")
printed = design("pb8_chapter")
compare_model("model", printed, "degrevlex", main_effects(7))
compare_model("model", printed, "lex", "1 x4 x5 x6 x7 x5*x6 x5*x7 x6*x7")
published = [(7, 1, True), (8, 105, True), (9, 420, False), (10, 84, False)]
compare("classes of the design as printed", published, classes(cb.algebraic_fan(printed)))
compare(
    "models of the orthogonal design",
    610,
    len(cb.algebraic_fan(cb.catalog.plackett_burman(8))),
    "The printed design ends with all plus, and is not orthogonal. This one ends with all minus.",
)

print("Graeco-Latin square and block design")
for name, published in (("graeco_latin", [1, 3, 3, 3, 3, 3]), ("bibd", [1, 5, 5, 1])):
    degrees = cb.degrees_of_freedom(design(f"{name}_labels"))
    compare(f"degrees of freedom of {', '.join(degrees)}", published, list(degrees.values()))
labels = " ".join(f"{factor}{level}" for factor in "rctu" for level in (2, 3, 4))
compare_model("square", design("graeco_latin"), "deglex", f"1 {labels} t4*u4 t4*u3 t4*u2")
labels = " ".join(f"{factor}{level}" for factor in "bt" for level in range(2, 7))
compare_model("blocks", design("bibd"), "degrevlex", f"1 {labels} b6*t6")

print("Latin hypercubes")
first, second = design("latin_hypercube1"), design("latin_hypercube2")
compare_model("L1", first, "degrevlex", "1 x1 x2 x3 x2*x3 x3^2")
compare_model("L2", second, "degrevlex", "1 x2 x3 x2*x3 x3^2 x3^3")
vectors = [(15, 0, 0), (10, 1, 0), (7, 2, 0), (4, 2, 1), (4, 4, 0), (6, 1, 1)]
published = {permuted for vector in vectors for permuted in permutations(vector)}
compare("state vectors of L1", published, set(cb.algebraic_fan(first).state_vectors))
compare("L1 is generic", True, cb.is_generic(first))
fan = cb.algebraic_fan(second)
compare("models and classes of L2", (11, 3), (len(fan), len(fan.classes())))
compare(
    "models of L2 that use x1",
    1,
    sum("x1" in model for model in fan),
    "x1 and x2 are the same column, so each model with x2 has a twin with x1.",
)

print("Indicator function")
half = cb.design_from_equations(["x1^2 = 1", "x2^2 = 1", "x3^2 = 1", "x1*x2*x3 = -1"])
compare(
    "of x1*x2*x3 = -1",
    *polynomials(["(1 - x1*x2*x3)/2", cb.indicator_function(half)], half.factors),
)
compare("x1*x2 is orthogonal to x3", False, cb.are_orthogonal("x1*x2", "x3", half))

print("Central composite designs")
compare(
    "models without the centre",
    6,
    len(cb.algebraic_fan(design("central_composite"))),
    "Its two classes have 6 and 3 models.",
)
compare("models with the centre", 3, len(cb.algebraic_fan(design("central_composite_origin"))))

if surprises:
    raise SystemExit(f"Unexplained: {surprises}")
print("Every difference is explained.")
