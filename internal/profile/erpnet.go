package profile

import "slices"

// ERPNetStamp is the property that ERP.net moves on any change within an aggregate.
const ERPNetStamp = "AggregateLastUpdateTimeUtc"

// erpNetExternalIDs tie a record to one of another system. They are cheap, but no part of the default selection.
var erpNetExternalIDs = []string{"ExternalId", "ExternalSystem"}

// erpNetCalculated are the attributes of the category Calculated Attributes in the vendor's model.
// Unlike those that an instance adds, they have no prefix, and the metadata does not mark them.
var erpNetCalculated = []string{
	"ActionDescription", "AmountToPay", "BonusProgramAmount", "CompletionPercent", "CurrentBalanceBase",
	"DisplayText", "DurationHours", "FullState", "Level1DiscountAmount", "Level2DiscountAmount",
	"Level3DiscountAmount", "LoggedTime", "PromotionalPackageAmount", "StateTagsAttribute", "TotalLineAmount",
}

// ERPNet is ERP.net's Domain API.
var ERPNet = &Profile{
	Name:              "erpnet",
	HostSuffixes:      []string{".erp.net"},
	RequestsPerSecond: 600.0 / 60,
	Stamp:             ERPNetStamp,
	OtherAPI:          "/tableapi/",

	// All licences are in use. One is freed when its session has been idle for 20 minutes.
	BusyCodes: []string{"MaximumLicenseCountExceeded"},

	Paging: Paging{
		TopIsPageSize: true,

		// Its links go by key already, and an $orderby turns them into offsets.
		LinksGoByKey:    true,
		CannotPageByKey: true,

		// The stamp takes no upper bound.
		RangesByID: true,
	},

	Queries: Queries{
		PlainHeaders:   true,
		UsesIn:         true,
		KeysPerRequest: 40,
		PlainEnums:     true,
		TimeLayout:     "2006-01-02T15:04:05.000Z",
		DefaultSelect:  "default",

		RefusalsTellRenames: true,

		LeftOutByDefault: Names{
			Exact:    slices.Concat([]string{"Id", ERPNetStamp}, erpNetExternalIDs),
			Prefixes: []string{"CustomProperty_"},
		},
		OnceLeftOut: Names{Exact: erpNetExternalIDs},
		Costly: Names{
			Exact:    slices.Concat([]string{"ObjectVersion", "AdditionalDataJson"}, erpNetCalculated),
			Prefixes: []string{"CalculatedAttribute_"},
		},

		// Here the product is calculated. On other lines it is a stored reference.
		CostlyIn: map[string]Names{
			"Erp.Logistics_Shipment_ShipmentLine":      {Exact: []string{"Product"}},
			"Erp.Logistics_Shipment_ShipmentOrderLine": {Exact: []string{"Product"}},
		},
	},

	Records: Records{
		IDProperty:            "Id",
		ReferencesComeUnasked: true,
		SetsHoldOneType:       true,

		// The stamp is that of the whole aggregate, but these collections of a product are aggregates themselves.
		StampCoversChildren: true,
		StampMissesChildren: Names{Exact: []string{"Prices", "Lots", "LineDiscounts", "PurchaseProductPrices"}},
	},

	// That ObjectVersion goes back in the body is inferred from the vendor's docs.
	Writes: Writes{
		VersionProperty: "ObjectVersion",
		RefusesWith500:  true,
		DuplicateCode:   "2129",
		Merge: &Merge{
			Action:     "@erpnet.action",
			Value:      "merge",
			FindBy:     "@erpnet.findBy",
			Properties: erpNetExternalIDs,
		},
	},

	Caveats: []Caveat{{
		OfStamps: true,
		Text: "Changes by direct SQL do not move the stamp, nor do changes to an expanded reference. " +
			"`tidemark verify --deep --repair` finds them.",
	}},

	// The stamp is taken from this set. That it can be queried like this is inferred from the vendor's docs.
	ChangeIndex: &ChangeIndex{
		Sets:            []string{"Systems_Core_ExtensibleDataObjects", "Systems_Internal_ExtensibleDataObjects"},
		Select:          []string{"EntityType", "EntityItemId", "IsDeleted", "LastUpdateTimeUtc"},
		Table:           "EntityType",
		Time:            "LastUpdateTimeUtc",
		TableAnnotation: "Erp.EntityName",
	},
}
