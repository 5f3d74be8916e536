PYTHON ?= python3
ARGS ?= solver=qea_gcp graph=queen10_10
BIN := .venv/bin
INSTALL := $(BIN)/pip install --quiet --disable-pip-version-check -c constraints.txt
peer = $(if $(2),--$(1) "$(2)")

.PHONY: help setup run test lint format board bench bench-papers bench-gpu test-slow test-browser check-install clean

help: ## List these targets
	@awk -F ':.*## ' '/^[a-z-]+:.*## / {printf "  make %-14s %s\n", $$1, $$2}' Makefile

.venv/installed: pyproject.toml constraints.txt
	@echo "Installing into .venv (a few minutes the first time)"
	$(PYTHON) -m venv .venv
	$(INSTALL) -e ".[dev]"
	@touch $@

.venv/installed-bench: .venv/installed
	$(INSTALL) -e ".[bench]"
	@touch $@

setup: .venv/installed ## Create .venv and install everything

run: setup ## Solve a graph: make run ARGS="solver=qea_gcp graph=myciel5"
	$(BIN)/python -m qtorch $(ARGS)

test: setup ## Run the tests
	$(BIN)/python -m pytest -n 2 --dist worksteal

test-slow: setup ## Run the tests that take minutes: real launchers, and thousands of proofs
	$(BIN)/python -m pytest -n 2 -m slow

test-browser: setup ## Open TensorBoard in Chromium; needs chromedriver
	$(INSTALL) -e ".[browser]"
	$(BIN)/python -m pytest -m browser tests/reporting

lint: setup ## Run ruff and mypy
	$(BIN)/ruff check .
	$(BIN)/ruff format --check .
	$(BIN)/mypy

format: setup ## Format the code
	$(BIN)/ruff format .
	$(BIN)/ruff check --fix .

board: setup ## Show outputs/ in TensorBoard, on this machine only
	$(BIN)/tensorboard --logdir outputs --host 127.0.0.1

bench: .venv/installed-bench ## Compare the hybrids with peers: make bench HEAD=path NUMVC=path ...
	$(BIN)/python -m benchmarks.coloring.compare $(call peer,head,$(HEAD)) \
		$(call peer,coloringsolver,$(COLORINGSOLVER))
	$(BIN)/python -m benchmarks.clique.compare $(call peer,numvc,$(NUMVC)) \
		$(call peer,sbts,$(SBTS)) $(call peer,qualex,$(QUALEX))

bench-gpu: setup ## Test and time the CUDA path; skips without a GPU
	$(BIN)/python -m pytest -m cuda
	$(BIN)/python -m benchmarks.gpu.speed

bench-papers: setup ## Measure the papers' solvers against plain compiled loops
	$(BIN)/python -m benchmarks.throughput
	$(BIN)/python -m benchmarks.overheads

check-install: setup ## Install a wheel and a git URL, and run each from another folder
	.ci/check-install

clean: ## Remove .venv and the caches; outputs/ stays
	rm -rf .venv dist .hypothesis .mypy_cache .pytest_cache .ruff_cache
