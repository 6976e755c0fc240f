package example

// These give the tests one kind of example at a time. In the whole result, one kind often makes up for a
// fault in another.

func (g *Generator) MatchURLs() []string   { return textsOf(g.matches()) }
func (g *Generator) NearURLs() []string    { return g.nearMisses() }
func (g *Generator) GuessedURLs() []string { return g.guessed(g.matches(), maxPerGuess) }
func (g *Generator) SpelledURLs() []string { return g.spelled(draftsOf(g.matches())) }
func (g *Generator) CornerURLs() []string  { return g.inToleratedCorners(draftsOf(g.matches())) }

func (g *Generator) FormURLs() (urls []string) {
	for _, d := range oneOfEachForm(g.matches()) {
		urls = append(urls, d.String())
	}
	return urls
}
