"""The built-in against Singular's `interpolation`, and where `auto` should prefer which."""

from functools import partial

from harness import peak_megabytes, show, show_machine, show_ratio, side_by_side

import casbridge as cb


def large_model():
    cb.identify_model(cb.catalog.latin_hypercube(1000, 10), backend="builtin")


if __name__ == "__main__":
    show_machine()
    design = cb.catalog.latin_hypercube(200, 5)
    # Singular's side is its `interpolation` alone: for the model, no coefficient is even printed.
    singular = cb.identify_model(design, backend="singular").provenance.seconds
    basis, model = side_by_side(
        partial(cb.groebner_basis, design, backend="builtin"),
        partial(cb.identify_model, design, backend="builtin"),
    )
    show_ratio("200 runs, 5 factors: Singular / built-in basis", singular, basis, at_least=2)
    show_ratio("200 runs, 5 factors: Singular / built-in model", singular, model, at_least=100)
    show("1,000 runs, 10 factors: memory", peak_megabytes(large_model), "MB", at_most=1000)
    for runs in (25, 50, 100):
        job = partial(cb.identify_model, cb.catalog.latin_hypercube(runs, 5))
        times = side_by_side(partial(job, backend="singular"), partial(job, backend="builtin"))
        show_ratio(f"{runs} runs, 5 factors: Singular / built-in model", *times)
