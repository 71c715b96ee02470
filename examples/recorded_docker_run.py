"""A run in Docker, its record, and two replays. It writes run.json into the current folder.

Build the image first, with `casbridge docker build singular`, or name another as the argument.
"""

import sys

import casbridge as cb

singular = cb.in_docker("singular", *sys.argv[1:])
with cb.recording("run.json"):
    cb.identify_model(cb.catalog.box_behnken(3), backend=singular)

model = cb.load_record("run.json").result  # this needs neither Docker nor Singular
print(model)
print(model.provenance)
print(cb.replay("run.json"))
print(cb.replay("run.json", backend="builtin"))
