#!/bin/sh
# Keeps the promise that programs written against the last release still compile.
#
#   api.sh check    compares the exported API with that of the last release
#   api.sh write    records the API of this code, or of the clone in $2, as that of the last release
#
# The release's API is a committed file, so neither needs the history of the repository.
set -eu
cd "$(dirname "$0")/../../.."

version=v0.0.0-20261121134650-e1094eeca1b5
apidiff=$PWD/bin/$version/apidiff
released=$PWD/testdata/released.api

if [ ! -x "$apidiff" ]; then
	GOBIN=$(dirname "$apidiff") go install "golang.org/x/exp/cmd/apidiff@$version"
fi

case ${1-} in
check)
	# apidiff exits with 0 whatever it finds. It names each internal package that it skips.
	if ! report=$("$apidiff" -m -incompatible "$released" fpflow 2>&1); then
		echo "$report" >&2
		exit 2
	fi
	broken=$(echo "$report" | sed '/^Ignoring internal package/d')
	if [ -n "$broken" ]; then
		printf 'These changes break programs written against the last release:\n%s\n' "$broken" >&2
		exit 1
	fi
	echo "The exported API keeps all that the last release had."
	;;
write)
	cd "${2-.}"
	GOFLAGS=-trimpath "$apidiff" -m -w "$released" fpflow # -trimpath keeps this machine's paths out of the file
	echo "wrote testdata/released.api"
	;;
*)
	echo "usage: $0 check | write [CLONE]" >&2
	exit 2
	;;
esac
