"""From a workbook of runs and yields to a report. It writes both into the current folder."""

from pathlib import Path

import casbridge as cb

cb.write_design(cb.read_design(Path(__file__).parent / "data" / "reactor.csv"), "reactor.xlsx")

design = cb.read_design("reactor.xlsx")
print(f"Factors {design.factors}, responses {list(design.responses)}")

cb.make_report(design, title="Reactor yield").save("reactor.html")
print("Wrote reactor.html")

# The report shows two large main effects, and their interaction. Keep just those.
fit = cb.fit(design.coded(), terms="Temperature + Catalyst + Temperature*Catalyst")
best = fit.predict({"Temperature": 1, "Time": 0, "Catalyst": 1, "Stirring": 0})
print(fit)
print(f"Predicted yield, hot and with much catalyst: {float(best):.1f}")
