package main

import (
	"context"
	"encoding/json"
	"errors"
	"fmt"
	"log"
	"math"
	"os"
	"os/exec"
	"path/filepath"
	"strconv"
	"sync"
	"time"
)

const (
	memoryLimit = 2 << 20          // KiB: a mutant may allocate without end
	wallLimit   = 15 * time.Minute // for a test that waits for ever; it is not counted as a kill
)

var errBuild = errors.New("the tests do not compile")

// A build makes test programs from one version of the code, each when it is first needed.
type build struct {
	dir   string
	flags []string

	mutex    sync.Mutex
	programs map[*pkg]string
}

func newBuild(scratch string, changed overlay, flags ...string) (*build, error) {
	dir, err := os.MkdirTemp(scratch, "")
	if err != nil {
		return nil, err
	}
	replace := map[string]string{}
	for path, text := range changed {
		replace[path] = filepath.Join(dir, fmt.Sprint(len(replace), ".go"))
		if err := os.WriteFile(replace[path], []byte(text), 0o666); err != nil {
			return nil, err
		}
	}
	index, err := json.Marshal(map[string]any{"Replace": replace})
	if err != nil {
		return nil, err
	}
	path := filepath.Join(dir, "overlay.json")
	b := &build{dir: dir, flags: append(flags, "-overlay", path), programs: map[*pkg]string{}}
	return b, os.WriteFile(path, index, 0o666)
}

// discard removes a temporary folder. A failure only costs disk space.
func discard(dir string) {
	if err := os.RemoveAll(dir); err != nil {
		log.Print(err)
	}
}

func (b *build) program(ctx context.Context, p *pkg) (string, error) {
	b.mutex.Lock()
	defer b.mutex.Unlock()
	if b.programs[p] == "" {
		path := filepath.Join(b.dir, fmt.Sprint(len(b.programs), ".test"))
		args := append([]string{"test", "-c", "-o", path, "-vet=off", "-ldflags=-s -w"}, b.flags...)
		if _, err := goCommand(ctx, append(args, p.ImportPath)...); err != nil {
			return "", fmt.Errorf("%w: %w", errBuild, err)
		}
		b.programs[p] = path
	}
	return b.programs[p], nil
}

// An outcome is how one run of a test program ended.
type outcome struct {
	fate   fate // survived, failed or runaway
	cost   time.Duration
	output []byte
}

// run runs a package's test program with one mutant switched on, or none if number is 0.
// The limit is on processor time, so that a busy machine kills no mutant.
func (b *build) run(ctx context.Context, p *pkg, number int, limit time.Duration, args ...string) (outcome, error) {
	program, err := b.program(ctx, p)
	if err != nil {
		return outcome{}, err
	}
	waiting, cancel := context.WithTimeout(ctx, wallLimit)
	defer cancel()
	script := fmt.Sprintf(`ulimit -t %.0f; ulimit -d %d; exec "$0" "$@"`, math.Ceil(limit.Seconds()), memoryLimit)
	cmd := exec.CommandContext(waiting, "sh", append([]string{"-c", script, program, "-test.failfast"}, args...)...)
	cmd.Dir = p.Dir
	cmd.Env = append(cmd.Environ(), switchVariable+"="+strconv.Itoa(number), "TMPDIR="+b.dir)
	output, err := cmd.CombinedOutput()
	if cmd.ProcessState == nil {
		return outcome{}, err
	}
	o := outcome{failed, cmd.ProcessState.UserTime() + cmd.ProcessState.SystemTime(), output}
	switch {
	case err == nil || waiting.Err() != nil:
		o.fate = survived
	case !cmd.ProcessState.Exited():
		o.fate = runaway
	}
	return o, ctx.Err()
}
