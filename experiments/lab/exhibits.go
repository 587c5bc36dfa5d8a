package lab

import (
	"fpflow/internal/results"
	"fpflow/internal/table"
)

// exhibits works out those of a target's exhibits that the folder has the data for.
func (t *Target) exhibits(folder *results.Folder) map[string]*table.Table {
	exhibits := map[string]*table.Table{}
	for name, tabulate := range t.Exhibits {
		_ = table.Guard(folder.Dir, func() { exhibits[name] = tabulate(folder) }) // the page tells of a passage that it leaves out
	}
	return exhibits
}
