#!/bin/sh
# Times today's auto beside the release's, on the systems and references of the release's cost page.
# `make bench-auto` runs it from the project's root. It needs the release in git's history.
set -eu
release=ec48f36

if ! git cat-file -e "$release^{commit}" 2>/dev/null; then
	echo "bench-auto: commit $release is not here; it needs a clone with the whole history" >&2
	exit 1
fi
work=$(mktemp -d)
trap 'rm -rf "$work"' EXIT
trap 'exit 1' INT TERM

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
