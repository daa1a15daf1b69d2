# Benchmarks. docs/benchmarks.md explains them.
.PHONY: bench bench-tools bench-milp bench-bounds bench-targets instances

BENCH_TOOLS := $(patsubst %.c,$(BUILD)/%,$(wildcard bench/*.c))

$(BENCH_TOOLS): %: %.o $(LIBRARY_OBJECTS)
	$(LINK) $^ $(LDLIBS) -o $@

bench-tools: $(BUILD)/pcbnb $(BENCH_TOOLS)

bench: bench-tools
	@BUILD=$(BUILD) sh bench/run.sh $(or $(SUITE),pcgtsplib cnc sop routing tsplib)

bench-milp: bench-tools
	@BUILD=$(BUILD) sh bench/milp.sh $(or $(SUITE),milp)

bench-bounds: bench-tools
	@BUILD=$(BUILD) sh bench/bounds.sh $(or $(SUITE),pcgtsplib)
	@$(BUILD)/bench/routines

bench-targets: bench-tools
	@BUILD=$(BUILD) sh bench/targets.sh

instances: bench-tools
	$(BUILD)/bench/generate sheet 12 1 >instances/sheet.pcgtsp
	$(BUILD)/bench/generate matrix 24 90 1 >instances/matrix24.pcglns
