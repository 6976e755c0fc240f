package lint

// Warnings are findings that are made while rules are loaded. They cost no search, so the command prints
// them whenever it loads the rules. The zero Warnings are empty.
//
// A public type embeds them under an unexported alias, as it does with [Capped].
type Warnings struct{ list Capped }

// A Warner is a *Warnings, or a pointer to a type that embeds Warnings.
type Warner interface{ warningList() *Capped }

func (w *Warnings) warningList() *Capped { return &w.list }

// AddWarning adds a warning, unless the message is "".
func AddWarning(w *Warnings, line int, message string) {
	if message != "" {
		AddCapped(&w.list, line, func() string { return message })
	}
}

// ListWarnings is [ListCapped] for warnings.
func ListWarnings(w Warner) []Finding { return ListCapped(w.warningList()) }
