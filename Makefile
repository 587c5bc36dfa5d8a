# Every experiment has its page's prose in experiments/PACKAGE/TARGET.md.
EXPERIMENTS := $(sort $(basename $(notdir $(wildcard experiments/*/*.md))))
LINT_VERSION := v2.15.0
LINT := bin/$(LINT_VERSION)/golangci-lint
SIMD := core/internal/simd

# Recipes read these from the environment, so that the shell never parses their text.
export OUT REPORT SET CACHE SEED REPS JOBS FORCE TARGETS SCALE SHARDS CPUS PARTITION ACCOUNT TIME COUNT PACKAGES
export CGO_ENABLED := 0
AT = $${OUT:+--out "$$OUT"}
FORCING = $$(case "$$FORCE" in ""|0|[Nn]|[Nn][Oo]|[Ff][Aa][Ll][Ss][Ee]|[Oo][Ff][Ff]) ;; *) echo --force;; esac)
HOW = $${SET:+--set "$$SET"} $${CACHE:+--cache "$$CACHE"} $${SEED:+--seed "$$SEED"} $${REPS:+--reps "$$REPS"} $${JOBS:+--jobs "$$JOBS"} $(FORCING)

.PHONY: help quick paper $(EXPERIMENTS) claims report verify regress redraw test lint bench bench-auto build dist test-keys test-solve cluster test-cluster generate
.PHONY: mutate test-arm64 test-api release-api bench-arm64 bench-kernels bench-fig3

help: ## show this list
	@awk -F ':.*## ' '/^[a-z0-9-]+:.*## / { printf "  make %-13s %s\n", $$1, $$2 }' Makefile
	@echo "One target at the paper's scale, into results/ and figures/:"
	@echo "  make $(EXPERIMENTS)" | fold -s -w 100
	@echo "Variables: OUT, SET=\"lambda=0.1 dt=0.002\", CACHE, SEED, REPS, JOBS, FORCE=1; for cluster, see docs/long-runs.md."

quick: build ## draw every target at small scale, into quick/
	@bin/fpflow run all --scale quick --out "$${OUT:-quick}" $(HOW)

paper: build ## compute every target at the paper's scale
	@bin/fpflow run all $(AT) $(HOW)

$(EXPERIMENTS): build
	@bin/fpflow run $@ $(AT) $(HOW)

claims: build ## print the verdict on each of the paper's claims
	@bin/fpflow claims $(AT)

report: build ## write the whole notebook as one file: report.html, or REPORT
	@bin/fpflow report $(AT) $(FORCING) -- "$${REPORT:-report.html}"

verify: build ## recompute a sample of the stored results, and compare
	@bin/fpflow verify $(AT)

regress: build ## tell whether this code is less accurate than the stored results
	@bin/fpflow regress $(AT) $${JOBS:+--jobs "$$JOBS"}

redraw: build ## make the figures and pages again from the data
	@bin/fpflow draw $(AT) $(FORCING)

test: ## run the tests
	go test ./...

test-solve: ## solve all the problems in testdata, and count the check's false alarms and misses (slow)
	go test ./internal/solve -run Problems -v -timeout 1h -all-problems
	go test ./core/solve -run FalseAlarms -v -timeout 1h -check-runs 100

test-keys: ## check that every key of --set changes its target's data (slow)
	go test ./experiments -run EveryKey -timeout 1h -every-key

test-arm64: ## test the ARM kernels in an emulator (needs qemu-user)
	GOOS=linux GOARCH=arm64 go vet ./$(SIMD)
	GOOS=linux GOARCH=arm64 go test -exec qemu-aarch64 ./$(SIMD) ./core/internal/rbf ./core/internal/gram
	GOOS=linux GOARCH=arm64 go test -exec qemu-aarch64 -run Known ./core/score ./core/flow

test-api: ## check that the exported API keeps all that the last release had
	@sh internal/tools/api/api.sh check

release-api: ## at a release: record the exported API, for test-api to compare with
	@sh internal/tools/api/api.sh write

mutate: ## plant faults, and count how many the tests notice (slow)
	@go run ./internal/tools/mutate $${SEED:+-seed "$$SEED"} $${COUNT:+-count "$$COUNT"} $${JOBS:+-jobs "$$JOBS"} $${PACKAGES:+-packages "$$PACKAGES"}

lint: $(LINT) ## run gofmt, go vet and golangci-lint
	@unformatted=$$(gofmt -l .) && test -z "$$unformatted" || { echo "gofmt would change: $$unformatted"; exit 1; }
	go vet ./...
	$(LINT) run ./...
	cd $(SIMD)/gen && go vet ./... && "$(CURDIR)/$(LINT)" run ./...

$(LINT):
	GOBIN="$(CURDIR)/$(@D)" go install github.com/golangci/golangci-lint/v2/cmd/golangci-lint@$(LINT_VERSION)

bench: ## time the kernels beside NumPy and POT, on one core
	@go run ./internal/tools/bench

bench-auto: ## time auto beside the release's, with the errors of both
	@sh internal/tools/autobench/run.sh

bench-kernels: ## time the kernels beside the release's, in turns
	@sh internal/tools/autobench/run.sh kernels

bench-fig3: ## time `make fig3` beside the release's, in turns
	@sh internal/tools/autobench/run.sh fig3

bench-arm64: ## estimate the ARM kernels' speed with llvm-mca
	@go run ./internal/tools/armbench

build: ## build bin/fpflow
	@go build -o bin/fpflow ./cmd/fpflow

dist: ## build archives for Linux, macOS and Windows, into dist/
	@go run ./internal/tools/dist

cluster: build ## submit a sweep to Slurm
	@FORCE=$(FORCING) sh internal/tools/cluster/submit.sh

test-cluster: build ## test `make cluster` on a private Slurm, on loopback
	@bash internal/tools/cluster/test.sh

generate: ## write the assembly again
	cd $(SIMD)/gen && go run . -out ../kernels_amd64.s -stubs ../kernels_amd64.go -pkg simd
	cd $(SIMD)/gen && go run ./neon -out ../kernels_arm64.s -stubs ../kernels_arm64.go
