package main

import (
	_ "embed"
	"encoding/json"
	"log"
)

// The strongest peers have to be compiled for the CPU at hand, so this module does
// not link them. Their duels were recorded by a program that did.
//
//go:embed tuned.json
var tunedJSON []byte

var tuned = func() (recorded struct {
	// Method gives the versions, the builds and the hardware, in Markdown.
	Method string `json:"method"`
	// Rows has the duels of each job, by its title.
	Rows map[string][]duel `json:"rows"`
}) {
	if err := json.Unmarshal(tunedJSON, &recorded); err != nil {
		log.Fatal("tuned.json: ", err)
	}
	return recorded
}()
