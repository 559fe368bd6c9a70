PYTHON ?= python3
# Where the public data sets are, as NAME/ or NAME.tar.bz2: see docs/datasets.md.
DATA ?= ../shared/data

BIN := .venv/bin
READY := .venv/.installed
TOOL := $(BIN)/python -m anywear_tools

.PHONY: install demo test lint bench-board bench bench-reading bench-training accuracy \
	accuracy-gestures accuracy-placement accuracy-signs built-in-model reproduce pictures lock \
	boards bench-diary wear gait-networks

install: $(READY)

$(READY): requirements.lock pyproject.toml
	@$(PYTHON) -c 'import sys; sys.exit(sys.version_info < (3, 11))' || \
		{ echo 'anywear needs Python 3.11 or later: make PYTHON=python3.11'; exit 1; }
	$(PYTHON) -m venv .venv
	$(BIN)/pip install --quiet --require-hashes --no-deps -r requirements.lock
	$(BIN)/pip install --quiet --no-deps --editable .
	@touch $@

demo: $(READY)
	@$(BIN)/anywear demo --report build/diary.html

# Compiled first, or under PYTHONDONTWRITEBYTECODE each command that a test starts would do it anew.
test: $(READY)
	@$(BIN)/python -m compileall -q host shared firmware tools
	$(BIN)/pytest -n auto --dist loadfile -q

lint: $(READY)
	$(BIN)/ruff check
	$(BIN)/ruff format --check
	$(BIN)/lint-imports
	$(BIN)/mypy
	@if command -v npx >/dev/null; then npx --yes @biomejs/biome@2.6.11 ci --error-on-warnings; \
	else echo "The studio's page was not linted: that needs Node's npx."; fi

# MicroPython for Cortex-M0, M4F, RV32 and Xtensa. It needs the QEMUs and compilers in .ci/run.
bench-board: $(READY)
	$(TOOL).cortex_m build

bench: bench-board
	$(TOOL).bench $(DATA)

# The table of boards in docs/boards.md.
boards: $(READY)
	$(TOOL).boards

bench-reading: $(READY)
	$(TOOL).bench.host.day_long

bench-training: $(READY)
	$(TOOL).bench.host.training_scale $(DATA)

bench-diary: $(READY)
	$(TOOL).diary.week $(DATA)

# A virtual board wears 24 hours, through power cuts. It takes about ten minutes.
wear: $(READY)
	$(TOOL).diary.wear $(DATA)

# ROWS="leg thigh" runs only those rows.
accuracy: $(READY)
	$(TOOL).accuracy.activities $(DATA) $(ROWS)

accuracy-gestures: $(READY)
	$(TOOL).accuracy.gestures $(DATA)

accuracy-placement: $(READY)
	$(TOOL).accuracy.placement $(DATA)

accuracy-signs: $(READY)
	$(TOOL).accuracy.signs $(DATA)

# SETS="dsads wisdm" trains on those alone. TRIAL=1 scores the recipe, and saves nothing.
built-in-model: $(READY)
	$(TOOL).built_in $(DATA) $(SETS) $(if $(TRIAL),--trial)

gait-networks: $(READY)
	$(TOOL).gait $(DATA)

reproduce: $(READY)
	$(TOOL).accuracy.reproduce $(DATA)

# Needs Chromium.
pictures: $(READY)
	$(TOOL).pictures $(DATA)

# Needs uv.
lock:
	uv pip compile --quiet --universal --python-version 3.11 --generate-hashes --no-annotate \
		--no-header --extra ble --extra demo --extra loggers --extra papers --extra workbooks --extra dev \
		pyproject.toml -o requirements.lock
