package results

import "slices"

// Has reports whether the folder lists name.csv. One written by an earlier release may lack a newer table.
func (f *Folder) Has(name string) bool { return slices.Contains(f.Tables, name+".csv") }
