package solve

import (
	"fmt"
	"io"
	"math"
	"math/rand/v2"
	"strconv"
	"strings"

	"gonum.org/v1/gonum/stat"

	"fpflow/core/auto"
	"fpflow/core/metric"
	"fpflow/core/sde"
	"fpflow/internal/model"
)

// What is kept in memory, however long the run.
const (
	keptRows       = 600  // for the curves
	keptFrames     = 50   // for the check, the densities and the animation
	keptParticles  = 8192 // in a frame
	drawnVariables = 6
)

// Column is one cell of moments.csv. NaN is a value that is not defined, and is written as nothing.
type Column struct {
	Name  string
	Value float64
}

// frame is the ensemble at one time: its statistics, and enough of it to draw.
type frame struct {
	t          float64
	statistics []statistic
	cloud      sde.Ensemble
}

// trace writes moments.csv while the run goes, and keeps what the pictures and the check need.
type trace struct {
	model    *model.Model
	progress func(stage string, done, total int)
	rows     [][]Column
	last     []Column
	frames   []frame
	warnings []string
	values   []float64
	warned   map[string]bool
}

func newTrace(m *model.Model, progress func(string, int, int)) *trace {
	return &trace{model: m, progress: progress, warnings: []string{}, warned: map[string]bool{}}
}

// among reports whether i is one of about count indices spread over 0 … last, both included.
func among(i, last, count int) bool {
	return i == 0 || int64(i)*int64(count)/int64(last) > int64(i-1)*int64(count)/int64(last)
}

func (r *trace) observer(w io.Writer) sde.Observer {
	index, last := 0, len(r.model.Times)-1
	return func(t float64, x sde.Ensemble) error {
		r.last = r.measure(t, x)
		if among(index, last, keptRows) {
			r.rows = append(r.rows, r.last)
		}
		if among(index, last, keptFrames) {
			r.frames = append(r.frames, newFrame(t, x))
		}
		var names, cells []string
		for _, column := range r.last {
			cell := strconv.FormatFloat(column.Value+0, 'g', -1, 64)
			if math.IsNaN(column.Value) {
				cell = ""
			}
			names, cells = append(names, column.Name), append(cells, cell)
		}
		if index < last { // 0.3, not 0.30000000000000004
			cells[0] = strconv.FormatFloat(t, 'g', 14, 64)
		}
		text := strings.Join(cells, ",") + "\n"
		if index == 0 { // the names are identifiers, and need no quoting
			text = strings.Join(names, ",") + "\n" + text
		}
		r.progress("solve", index, last)
		index++
		_, err := io.WriteString(w, text)
		return err
	}
}

func (r *trace) measure(t float64, x sde.Ensemble) []Column {
	row, variables := []Column{{"t", t}}, r.model.Variables
	for k, name := range variables {
		c := metric.CumulantsOf(x[k])
		row = append(row, Column{"mean_" + name, c.Mean}, Column{"std_" + name, c.Std}, Column{"skew_" + name, c.Skew}, Column{"kurt_" + name, c.Kurt})
	}
	cov := metric.Moments(x).Cov
	for j := range variables {
		for k := j + 1; k < len(variables); k++ {
			row = append(row, Column{"cov_" + variables[j] + "_" + variables[k], cov.At(j, k)})
		}
	}
	for _, observable := range r.model.Observables {
		if r.values == nil {
			r.values = make([]float64, x.Len())
		}
		observable.Func(r.values, t, x)
		row = append(row, Column{observable.Name, stat.Mean(r.values, nil)})
	}
	for i, column := range row {
		if math.IsNaN(column.Value) || math.IsInf(column.Value, 0) {
			if row[i].Value = math.NaN(); !r.warned[column.Name] {
				r.warned[column.Name] = true
				r.warnings = append(r.warnings, fmt.Sprintf("%s is not a finite number at t = %.6g; such cells are left empty", column.Name, t))
			}
		}
	}
	rate, defined := auto.EntropyRate(r.model.Equation, t, x)
	if !defined || math.IsInf(rate, 0) {
		rate = math.NaN()
	}
	return append(row, Column{"entropy_rate", rate})
}

func newFrame(t float64, x sde.Ensemble) frame {
	cloud := sde.NewEnsemble(min(x.Dim(), drawnVariables), min(x.Len(), keptParticles))
	fill(cloud, x)
	return frame{t: t, statistics: statistics(x), cloud: cloud}
}

// fill gives dst particles of src: all of them in turn, or if there are more, a random one
// from each of dst.Len() equal runs. Even strides would pick a biased share of ordered points.
func fill(dst, src sde.Ensemble) {
	rng, n, m := rand.New(rand.NewPCG(1, 1)), src.Len(), dst.Len()
	for i := range m {
		from := i % n
		if n > m {
			from = min(n-1, int((float64(i)+rng.Float64())*float64(n)/float64(m)))
		}
		for k := range dst {
			dst[k][i] = src[k][from]
		}
	}
}
