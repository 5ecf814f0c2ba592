# Each target creates what it needs in .venv.
PYTHON ?= python3
VENV ?= .venv
export PATH := $(abspath $(VENV))/bin:$(PATH)

.PHONY: demo test test-page test-sanitized lint ledger verify-deep fuzz mutants proofs test-proofs
.PHONY: switch-off plant-faults
.PHONY: bench bench-explain bench-limits bench-paper bench-reading bench-referee bench-table1
.PRECIOUS: $(VENV)/has-%

demo: $(VENV)/has-core
	@sh examples/demo.sh

test: $(VENV)/has-test
	pytest -q -n 2

# Needs Chromium.
test-page: $(VENV)/has-test $(VENV)/has-browser
	pytest -q proofs_tests/browser/test_*.py

# Runs the C++ under the address and undefined-behaviour sanitizers. Needs GCC.
test-sanitized: SANITIZED = PYTHONPATH=build/sanitized ASAN_OPTIONS=detect_leaks=0 \
	LD_PRELOAD="$$(g++ -print-file-name=libasan.so) $$(g++ -print-file-name=libstdc++.so)"
test-sanitized: $(VENV)/has-test
	rm -rf build/sanitized && mkdir -p build/sanitized && cp -R reference/tfvs build/sanitized
	rm -f build/sanitized/tfvs/engine/_compiled*
	g++ -std=c++20 -O1 -g1 -shared -fPIC -fvisibility=hidden -Wall -Werror -D_GLIBCXX_ASSERTIONS \
		-fsanitize=address,undefined -fno-sanitize-recover=all $$(python -m pybind11 --includes) \
		reference/tfvs/engine/cpp/module.cpp -o build/sanitized/tfvs/engine/_compiled.so
	$(SANITIZED) python -c 'import tfvs.engine._compiled as module; print(module)' | grep sanitized
	$(SANITIZED) pytest -q --capture=sys proofs_tests/reference/engine/test_twins.py

lint: $(VENV)/has-test $(VENV)/has-lint
	ruff check .
	ruff format --check .
	mypy --strict
	lint-imports

# Needs Coq, and says how to install it.
proofs:
	@$(MAKE) --no-print-directory -C proofs_tests/coq tools
	@$(MAKE) --no-print-directory -C proofs_tests/coq -j 2

# Runs the translation and the program extracted from Coq beside the Python, and tests the audit.
test-proofs: proofs $(VENV)/has-test
	pytest -q -n 2 proofs_tests/coq/test_*.py

# Shows that the proofs fail without any one check that soundness needs.
switch-off: proofs
	$(PYTHON) -m proofs_tests.switch_off

# Shows that the proofs fail on each of some faults in tfvs.paper.
plant-faults: proofs
	$(PYTHON) -m proofs_tests.plant_faults

# Regenerates docs/ledger.md.
ledger: $(VENV)/has-core
	mkdir -p build
	tfvs claims --deep --markdown > build/ledger.md
	(sed '/^## The results/,$$d' docs/ledger.md; cat build/ledger.md) > build/ledger.new
	mv build/ledger.new docs/ledger.md

# FOLDER is an optional folder of PACE files, and BASELINE an optional commit to compare with.
bench: $(VENV)/has-bench $(BASELINE:%=build/%/installed)
	python benchmarks/run.py $(FOLDER) $(BASELINE:%=--baseline build/%/bin/python)

build/%/installed:
	$(PYTHON) -m venv build/$*
	build/$*/bin/pip install --quiet "git+file://$(CURDIR)@$*"
	touch $@

bench-limits: $(VENV)/has-core
	python benchmarks/limits.py

bench-reading: $(VENV)/has-formats
	python benchmarks/reading.py

# Rewrites examples/worst.
bench-table1: $(VENV)/has-core
	python benchmarks/table1.py

bench-paper: $(VENV)/has-core
	python benchmarks/algorithm2.py $(FOLDER)

bench-referee: $(VENV)/has-core
	python benchmarks/refereeing.py

bench-explain: $(VENV)/has-core
	python benchmarks/explaining.py $(FOLDER)

# Needs nauty. It resumes after an interruption.
verify-deep: $(VENV)/has-core
	mkdir -p build
	tfvs claims --sweep 9 --state build/sweep-9.json
	tfvs claims --deep

fuzz: $(VENV)/has-fuzz
	mkdir -p build/fuzz
	python -m proofs_tests.fuzz build/fuzz -max_total_time=$(or $(FUZZ_SECONDS),120) -timeout=5

mutants: $(VENV)/has-test
	python -m proofs_tests.mutants

$(VENV)/has-core: pyproject.toml setup.py $(wildcard reference/tfvs/engine/cpp/*)
	test -x $(VENV)/bin/pip || $(PYTHON) -m venv $(VENV)
	$(VENV)/bin/pip install --quiet --disable-pip-version-check --editable .
	touch $@

$(VENV)/has-%: $(VENV)/has-core
	$(VENV)/bin/pip install --quiet --disable-pip-version-check --editable '.[$*]'
	touch $@
