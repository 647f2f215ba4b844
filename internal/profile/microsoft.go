package profile

// businessCentral is Dynamics 365 Business Central: its APIs, and the pages that it publishes under /ODataV4.
var businessCentral = &Profile{
	Name:         "business-central",
	HostSuffixes: []string{".businesscentral.dynamics.com"},
	Namespaces:   []string{"Microsoft.NAV", "NAV"},

	// Each user has 6,000 requests in five minutes.
	RequestsPerSecond: 6000.0 / 300,

	// Its $skiptoken is the last record's key.
	Paging: Paging{LinksGoByKey: true},

	Caveats: []Caveat{{
		OfStamps: true,
		Text: "FlowFields, such as a balance, are computed when read, and change with no new stamp. " +
			"`tidemark verify --deep --repair` brings them up to date.",
	}},
}

// dataverse is the Web API of Microsoft Dataverse and Dynamics 365.
var dataverse = &Profile{
	Name:       "dataverse",
	Namespaces: []string{"Microsoft.Dynamics.CRM"},

	// Each user has 6,000 requests in five minutes, on each web server.
	RequestsPerSecond: 6000.0 / 300,

	Paging: Paging{
		// Its $skiptoken is a cookie with the last record's key, and there is no other way to page.
		LinksGoByKey: true,
		NoSkip:       true,

		// A count of 5,000 means that many or more.
		CountCap: 5000,

		// Every expanded collection has a next link, although up to 5,000 children come inline.
		InlineChildren: 5000,
	},

	Writes: Writes{KeepsKeys: true},

	Caveats: []Caveat{{
		OfStamps: true,
		Text: "An import can backdate modifiedon, and calculated columns change with no new stamp. " +
			"`tidemark verify --deep --repair` finds both. " +
			"If the table has change tracking, `watermark: delta` sees imports and deletes.",
	}},
}

// financeOperations is Dynamics 365 Finance and Operations.
var financeOperations = &Profile{
	Name:         "finance-operations",
	HostSuffixes: []string{".operations.dynamics.com"},
	Namespaces:   []string{"Microsoft.Dynamics.DataEntities"},

	// Its next links are $skip and $top.
	Paging: Paging{LinksAreOffsets: true},

	Caveats: []Caveat{
		{
			Text:      "Only the user's default company comes without cross-company=true, so the job's query has that.",
			Query:     map[string]string{"cross-company": "true"},
			SettledBy: []string{"cross-company"},
		},
		{
			OfStamps: true,
			Text: "An entity may join several tables, and its stamp is that of only one. " +
				"`tidemark verify --deep --repair` finds changes to the others.",
		},
	},
}

// graph is Microsoft Graph.
var graph = &Profile{
	Name:       "graph",
	Namespaces: []string{"microsoft.graph"},

	// Users, groups and the other objects of a directory refuse $skip, and expand only 20 children.
	Paging: Paging{NoSkip: true, ExpandCap: 20},

	Queries: Queries{
		// Changes come from users/delta and the like, and not from a preference.
		DeltaFunction: "delta",

		// The delta functions of a directory do not support $expand.
		SelectedInDelta: Names{Exact: []string{"members", "owners", "manager"}},
	},

	// A drive's deleted item has "deleted": {} in place of @removed.
	Records: Records{DeletedFacet: "deleted"},

	Caveats: []Caveat{{
		Text: "Without select, only a few default properties may come, and the other columns stay empty. " +
			"List those that you need in select.",
	}},
}
