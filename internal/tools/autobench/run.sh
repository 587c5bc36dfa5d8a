#!/bin/sh
# Times today's code beside the release's. Run it from the project's root, with the release in git's history.
#   run.sh [auto]    auto, on the systems and references of the release's cost page (`make bench-auto`)
#   run.sh kernels   the rows of `make bench`, in turns
#   run.sh fig3      all of `make fig3`, in turns; REPS=2 makes it short
# ROUNDS sets the number of turns.
set -eu
release=ec48f36
what=${1:-auto}

if ! git cat-file -e "$release^{commit}" 2>/dev/null; then
	echo "bench-auto: commit $release is not here; it needs a clone with the whole history" >&2
	exit 1
fi
work=$(mktemp -d)
trap 'rm -rf "$work"' EXIT
trap 'exit 1' INT TERM

if [ "$what" != auto ]; then
	git archive "$release" | tar -x -C "$work"
	go run ./internal/tools/bench "$what" "$work"
	exit
fi

# One module holds both: the release, and today's core under another import path.
git archive "$release" core experiments internal | tar -x -C "$work"
cp go.mod go.sum "$work"
mkdir "$work/today"
cp -R core "$work/today"
find "$work/today" -name '*.go' -exec sed -i.orig 's|"fpflow/core|"fpflow/today/core|' {} +
rm "$work"/experiments/cost/*_test.go
cp internal/tools/autobench/testdata/beside_test.go "$work/experiments/cost"

cd "$work/experiments/cost"
go test -c -o "$work/beside"
"$work/beside"
