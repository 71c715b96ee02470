"""The same basis from every installed system, with exact irrational levels."""

import casbridge as cb

design = cb.catalog.central_composite(3, alpha="sqrt(2)")
check = cb.cross_check(cb.groebner_basis, design, order="lex", timeout=60)
print(check)
print(check.results["builtin"])
