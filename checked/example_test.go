package checked_test

import (
	"encoding/json"
	"errors"
	"fmt"

	"github.com/urlclassifier/urlclassifier"
	"github.com/urlclassifier/urlclassifier/allowlist"
	"github.com/urlclassifier/urlclassifier/checked"
)

var webhooks = allowlist.MustNew("hooks.example")

// Webhook is a rule.
type Webhook struct{}

func (Webhook) Check(text string) (string, error) { return webhooks.Check(text) }

type Settings struct {
	Target checked.URL[Webhook] `json:"target,omitzero"`
}

func Example() {
	var settings Settings
	err := json.Unmarshal([]byte(`{"target": "HTTPS://hooks.example/x/../a"}`), &settings)
	fmt.Println(settings.Target, err)

	_, err = checked.Parse[Webhook]("hooks.example/a")
	if refusal, ok := errors.AsType[*urlclassifier.Error](err); ok {
		fmt.Println(refusal.UserMessage())
	}
	// Output:
	// https://hooks.example/a <nil>
	// Enter a full web address, with https:// at the start.
}
