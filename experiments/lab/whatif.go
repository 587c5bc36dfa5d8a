package lab

import (
	"fmt"
	"maps"
	"slices"
	"strings"

	"fpflow/internal/expression"
	"fpflow/internal/results"
	"fpflow/internal/textfile"
)

// changes holds the user's values by key, as text.
type changes map[string]string

// parseChanges reads Options.Set.
func parseChanges(set []string) (changes, error) {
	text := strings.Join(strings.Fields(strings.Join(set, " ")), " ")
	text = strings.ReplaceAll(text, ", ", ",") // a list may be typed as a page shows it
	all := changes{}
	for _, pair := range strings.Fields(text) {
		key, value, found := strings.Cut(pair, "=")
		if !found || key == "" {
			return nil, UsageError(fmt.Sprintf("%s must be KEY=VALUE, such as lambda=0.1 or particles=500,1000", textfile.Quote(pair)))
		}
		if _, twice := all[key]; twice {
			return nil, UsageError(fmt.Sprintf("%s is set twice", textfile.Quote(key)))
		}
		all[key] = value
	}
	return all, nil
}

// Settings returns what Options.Set can change in a target, with the values that a run under o would use.
func (c Catalogue) Settings(o Options, name string) ([]Setting, error) {
	o, err := o.complete()
	if err != nil {
		return nil, err
	}
	chosen, err := c.named([]string{name})
	if err != nil {
		return nil, err
	}
	if len(chosen) != 1 {
		return nil, UsageError("each target has its own settings; name one")
	}
	plans, err := chosen.plans(o)
	if err != nil {
		return nil, err
	}
	return plans[0].offered, nil
}

// plans plans every target. A change applies to the targets that have its key, and there must be one.
func (c Catalogue) plans(o Options) ([]*Plan, error) {
	all, err := parseChanges(o.Set)
	if err != nil {
		return nil, err
	}
	plans := make([]*Plan, len(c))
	for i, t := range c {
		if plans[i], err = newPlan(t, o.Scale, o.Seed, o.Reps, nil); err != nil {
			return nil, err
		}
	}
	for _, key := range slices.Sorted(maps.Keys(all)) {
		if err := checkKey(key, plans, o.Warn); err != nil {
			return nil, err
		}
	}
	for i, p := range plans {
		if plans[i], err = p.with(all); err != nil {
			return nil, err
		}
	}
	return plans, nil
}

// checkKey fails on a key that no plan has, and warns of one that only some have.
func checkKey(key string, plans []*Plan, warn func(error)) error {
	var known, lacking []string
	for _, p := range plans {
		known = append(known, p.keys()...)
		if !slices.Contains(p.keys(), key) {
			lacking = append(lacking, p.target.Name)
		}
	}
	slices.Sort(known)
	advice := expression.Suggest(key, slices.Compact(known))
	switch {
	case len(lacking) == 0:
	case len(plans) == 1:
		return UsageError(fmt.Sprintf("%s has no key %s (`fpflow list %[1]s` shows its keys); %[3]s", lacking[0], textfile.Quote(key), advice))
	case len(lacking) == len(plans):
		return UsageError(fmt.Sprintf("none of these targets has the key %s (`fpflow list TARGET` shows the keys); %s", textfile.Quote(key), advice))
	default:
		warn(fmt.Errorf("%s is no key of %s, and changes only the other targets", key, strings.Join(lacking, ", ")))
	}
	return nil
}

func (p *Plan) keys() (keys []string) {
	for _, setting := range p.offered {
		keys = append(keys, setting.Key.Name)
	}
	return keys
}

// with plans the target again under those of the changes that it has keys for.
func (p *Plan) with(all changes) (*Plan, error) {
	if !slices.ContainsFunc(p.keys(), func(key string) bool { _, given := all[key]; return given }) {
		return p, nil
	}
	changed, err := newPlan(p.target, p.scale, p.seed, p.reps, all)
	if err != nil {
		return nil, err
	}
	if changed.scale != QuickScale {
		changed.scale = customScale
	}
	// A value that moved with another is no longer the paper's, nor our choice.
	for i, now := range changed.settings {
		moved := func(old results.Setting) bool { return old.Name == now.Name && old.Value != now.Value }
		if now.Origin != string(commandLine) && slices.ContainsFunc(p.settings, moved) {
			changed.settings[i].Origin = string(derived)
			if j := slices.Index(changed.keys(), now.Key); j >= 0 {
				changed.offered[j].Origin = derived
			}
		}
	}
	return changed, nil
}

// replan makes again the plan that a folder came from.
func replan(t *Target, m results.Manifest) (*Plan, error) {
	o := Options{Scale: PaperScale, Seed: m.Seed, Reps: max(0, min(m.Reps, maxReps)), Set: m.Set}
	if m.Scale == string(QuickScale) {
		o.Scale = QuickScale
	}
	plans, err := Catalogue{t}.plans(o)
	if err != nil {
		return nil, err
	}
	return plans[0], nil
}

// matches reports whether the plan has a folder's scale and settings. It may have more
// settings, since a later release can name a value that was once a constant.
func (p *Plan) matches(m results.Manifest) bool {
	for _, stored := range m.Settings {
		same := func(own results.Setting) bool { return own.Name == stored.Name && own.Value == stored.Value }
		if !slices.ContainsFunc(p.settings, same) {
			return false
		}
	}
	return string(p.scale) == m.Scale
}
