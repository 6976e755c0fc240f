package rulefile

import (
	"fmt"
	"slices"
	"strings"
)

func (c Column) is(cell string) bool {
	return slices.ContainsFunc(c.Names, func(name string) bool { return strings.EqualFold(name, cell) })
}

func (c Column) isFallback(cell string) bool {
	return c.Fallback != "" && strings.EqualFold(c.Fallback, cell)
}

func (l Layout) example() string {
	var names []string
	for _, column := range l.Columns {
		names = append(names, column.Names[0])
	}
	return strings.Join(names, ",")
}

// header returns the cell of each column, if cells name all the required ones.
func (l Layout) header(cells []string) (places []int, ok bool) {
	for _, column := range l.Columns {
		place := slices.IndexFunc(cells, column.is)
		if place < 0 {
			place = slices.IndexFunc(cells, column.isFallback)
		}
		if place < 0 && !column.Optional {
			return nil, false
		}
		places = append(places, place)
	}
	return places, true
}

// checkHeader refuses a header under which a column could be ignored by mistake.
// A misspelt "groups" would make a rule for a few hold for everyone.
func (l Layout) checkHeader(cells []string, places []int) error {
	for i, column := range l.Columns {
		for place, cell := range cells {
			switch name := column.Names[0]; {
			case place == places[i]:
			case column.is(cell):
				return fmt.Errorf("both %q and %q name the %s column; rename one", cells[places[i]], cell, name)
			case places[i] < 0 && resembles(strings.ToLower(cell), name):
				return fmt.Errorf("the column %q is not known; if it holds the %s, name it %q", cell, name, name)
			}
		}
	}
	return nil
}

// resembles reports whether cell holds the singular of name, or is a slip or two from it.
func resembles(cell, name string) bool {
	shared := 0
	for _, r := range name {
		if strings.ContainsRune(cell, r) {
			shared++
		}
	}
	return strings.Contains(cell, strings.TrimSuffix(name, "s")) || len(cell) <= len(name)+1 && shared >= len(name)-2 && cell[0] == name[0]
}
