package main

import (
	"context"
	"database/sql"
	"net/http"
	"net/http/httptest"
	"strconv"
	"testing"

	"github.com/rogpeppe/go-internal/testscript"

	"github.com/tidemark-sync/tidemark/fixtures"
)

// TestScripts plays the scripts in testdata. Each has a fake ERP.net at $ERP, which wants the token open-sesame.
func TestScripts(t *testing.T) {
	testscript.Run(t, testscript.Params{
		Dir:   "testdata",
		Setup: setUpScript,
		Cmds: map[string]func(*testscript.TestScript, bool, []string){
			"exits":   scriptExits,
			"product": scriptProduct,
			"sql":     scriptSQL,
		},
	})
}

func setUpScript(env *testscript.Env) error {
	erp := fixtures.NewERP(30, 5)
	erp.Writes = &fixtures.Writes{}
	erp.Intercept(requireToken)

	server := httptest.NewServer(erp)
	env.Defer(server.Close)

	env.Setenv("ERP", server.URL+fixtures.Root)
	env.Setenv("GORACE", noRaceSleep)
	env.Values["erp"] = erp

	return nil
}

// requireToken refuses a wrong token. Its message has that token and an escape code, which must not reach a terminal.
func requireToken(w http.ResponseWriter, r *http.Request, next http.Handler) {
	authorization := r.Header.Get("Authorization")
	if authorization != "Bearer open-sesame" {
		http.Error(w, `{"message":"Who is \u001b[31m`+authorization+`?"}`, http.StatusUnauthorized)
		return
	}

	next.ServeHTTP(w, r)
}

// scriptExits is the command `exits CODE ARG...`, which runs tidemark and checks its exit code.
func scriptExits(script *testscript.TestScript, _ bool, args []string) {
	want := args[0]
	err := script.Exec("tidemark", args[1:]...)

	got := strconv.Itoa(exitCode(err))
	if got != want {
		script.Fatalf("the exit code is %s", got)
	}
}

// scriptProduct is the command `product N PROPERTY VALUE`, which changes a product, or `product N`, which deletes it.
func scriptProduct(script *testscript.TestScript, _ bool, args []string) {
	erp, _ := script.Value("erp").(*fixtures.Service)

	number, err := strconv.Atoi(args[0])
	script.Check(err)

	product := fixtures.Record{"Id": fixtures.ID(number)}
	if len(args) == 1 {
		erp.Delete(fixtures.Products, product)
		return
	}

	property := args[1]
	product[property] = args[2]
	erp.Put(fixtures.Products, product)
}

// scriptSQL is the command `sql STATEMENT`, which runs that on tidemark.db.
func scriptSQL(script *testscript.TestScript, _ bool, args []string) {
	db, err := sql.Open("sqlite", script.MkAbs("tidemark.db"))
	script.Check(err)

	defer db.Close()

	_, err = db.ExecContext(context.Background(), args[0])
	script.Check(err)
}
