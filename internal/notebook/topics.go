package notebook

import (
	"slices"
	"strings"
)

// topics gathers the paper's sections under plain headings, in the article's order.
var topics = []struct {
	title    string
	sections []string
}{
	{"Linear systems, in two to five dimensions", []string{"10.1", "10.4", "App. F"}},
	{"Double wells", []string{"10.2", "10.3"}},
	{"Particles with inertia: Langevin dynamics", []string{"10.5"}},
	{"A chaotic system", []string{"10.6"}},
	{"Estimating the score", []string{"App. E", "5"}},
	{"Entropy, expectations and Stein’s method", []string{"4.1", "6", "7.2"}},
	{"The cost", []string{"App. G"}},
}

const severalTopics = "Several systems"

// Topic is the heading under which the page is listed. A page on any other section is its own.
func (p *Page) Topic() string {
	first, _, _ := strings.Cut(p.Section, ", ")
	for _, topic := range topics {
		if slices.Contains(topic.sections, first) {
			return topic.title
		}
	}
	return p.Subject
}

// group is some claims or pages under a heading.
type group[T any] struct {
	Title string
	Items []T
}

// byTopic groups items: first those of the paper's topics, then others as they come.
func byTopic[T interface{ Topic() string }](items []T) (groups []group[T]) {
	for _, topic := range topics {
		groups = append(groups, group[T]{Title: topic.title})
	}
	for _, item := range items {
		i := slices.IndexFunc(groups, func(g group[T]) bool { return g.Title == item.Topic() })
		if i < 0 {
			i, groups = len(groups), append(groups, group[T]{Title: item.Topic()})
		}
		groups[i].Items = append(groups[i].Items, item)
	}
	return keep(groups, func(g group[T]) bool { return len(g.Items) > 0 })
}

// Contents lists the pages by topic.
func (a *article) Contents() []group[*Page] { return byTopic(a.Pages) }
