package main

import (
	"context"
	"fmt"
	"regexp"
	"strings"
)

// A scenario measures one kind of work. It gets the rig as the scenario before left it,
// so it begins by choosing the source's rows and emptying the database.
type scenario struct {
	name    string
	measure func(context.Context, *rig) error
}

// scenarios run in this order.
var scenarios = []scenario{
	{name: "load", measure: measureLoads},
	{name: "children", measure: measureChildren},
	{name: "history", measure: measureHistory},
	{name: "long-history", measure: measureLongHistory},
	{name: "trickle", measure: measureTrickle},
	{name: "sqlite", measure: measureSQLiteLoad},
	{name: "memory", measure: measureMemory},
	{name: "order-memory", measure: measureOrderMemory},
	{name: "deletes", measure: measureDeletes},
	{name: "mass-delete", measure: measureMassDelete},
	{name: "index", measure: measureIndex},
	{name: "slow", measure: measureSlowSource},
	{name: "push", measure: measurePush},
	{name: "loop", measure: measureLoop},
}

// chooseScenarios returns the scenarios whose names match a regular expression. The empty one matches all.
func chooseScenarios(pattern string) ([]scenario, error) {
	wanted, err := regexp.Compile(pattern)
	if err != nil {
		return nil, fmt.Errorf("-only: %w", err)
	}

	var chosen []scenario
	for _, scenario := range scenarios {
		if wanted.MatchString(scenario.name) {
			chosen = append(chosen, scenario)
		}
	}

	if len(chosen) == 0 {
		return nil, fmt.Errorf("-only %q matches no scenario; choose from %s", pattern, scenarioNames())
	}

	return chosen, nil
}

func scenarioNames() string {
	var names []string
	for _, scenario := range scenarios {
		names = append(names, scenario.name)
	}

	return strings.Join(names, ", ")
}
