package svgd

import (
	"fpflow/experiments/lab"
	"fpflow/internal/table"
)

// The work is no error, and rounding changes it.
var accuracy = lab.Accuracy{
	Errors: []lab.Measure{
		{Name: "distance from the flow to SVGD", Rows: func(data lab.Data) *table.Table { return data.Table("limit") }},
		{Name: "speed where SVGD rests", Rows: func(data lab.Data) *table.Table { return data.Table("rest") }},
	},
	Regress: `^(limit|rest) rep=[1-5]$`,
}
