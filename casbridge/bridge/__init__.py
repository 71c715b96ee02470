"""The bridge to the systems: jobs, backends, runners, cross-checks and records."""
