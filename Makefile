PYTHON ?= python3
ARGS ?= solver=qea_gcp graph=queen10_10
BIN := .venv/bin
INSTALL := $(BIN)/pip install --quiet --disable-pip-version-check -c constraints.txt

.PHONY: help setup run test lint format board bench-papers check-install clean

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
	$(BIN)/python -m pytest

lint: setup ## Run ruff and mypy
	$(BIN)/ruff check .
	$(BIN)/ruff format --check .
	$(BIN)/mypy

format: setup ## Format the code
	$(BIN)/ruff format .
	$(BIN)/ruff check --fix .

board: setup ## Show outputs/ in TensorBoard, on this machine only
	$(BIN)/tensorboard --logdir outputs --host 127.0.0.1

bench-papers: setup ## Measure the papers' solvers against plain compiled loops
	$(BIN)/python -m benchmarks.throughput
	$(BIN)/python -m benchmarks.overheads

check-install: setup ## Install a wheel and a git URL, and run each from another folder
	.ci/check-install

clean: ## Remove .venv and the caches; outputs/ stays
	rm -rf .venv dist .hypothesis .mypy_cache .pytest_cache .ruff_cache
