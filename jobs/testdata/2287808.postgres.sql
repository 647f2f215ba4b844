CREATE TABLE public.by_key_finished (
    id uuid NOT NULL,
    modified_at timestamp with time zone,
    name text,
    _extra jsonb,
    _synced_at timestamp with time zone,
    _deleted_at timestamp with time zone,
    _stamp bigint,
    _ahead boolean,
    _hash bigint
);
CREATE TABLE public.by_key_interrupted (
    id uuid NOT NULL,
    modified_at timestamp with time zone,
    name text,
    _extra jsonb,
    _synced_at timestamp with time zone,
    _deleted_at timestamp with time zone,
    _stamp bigint,
    _ahead boolean,
    _hash bigint
);
CREATE TABLE public.changes_finished (
    type text NOT NULL,
    id text NOT NULL,
    updated_at timestamp with time zone,
    data jsonb,
    v text,
    _extra jsonb,
    _synced_at timestamp with time zone,
    _deleted_at timestamp with time zone,
    _stamp bigint,
    _ahead boolean,
    _hash bigint
);
CREATE TABLE public.changes_interrupted (
    type text NOT NULL,
    id text NOT NULL,
    updated_at timestamp with time zone,
    data jsonb,
    v text,
    _extra jsonb,
    _synced_at timestamp with time zone,
    _deleted_at timestamp with time zone,
    _stamp bigint,
    _ahead boolean,
    _hash bigint
);
CREATE TABLE public.closed_window (
    id uuid NOT NULL,
    aggregate_last_update_time_utc timestamp with time zone,
    name text,
    _extra jsonb,
    _synced_at timestamp with time zone,
    _deleted_at timestamp with time zone,
    _stamp bigint,
    _ahead boolean,
    _hash bigint
);
CREATE TABLE public.delta_finished (
    id uuid NOT NULL,
    modified_at timestamp with time zone,
    name text,
    _extra jsonb,
    _synced_at timestamp with time zone,
    _deleted_at timestamp with time zone,
    _stamp bigint,
    _ahead boolean,
    _hash bigint
);
CREATE TABLE public.delta_interrupted (
    id uuid NOT NULL,
    modified_at timestamp with time zone,
    name text,
    _extra jsonb,
    _synced_at timestamp with time zone,
    _deleted_at timestamp with time zone,
    _stamp bigint,
    _ahead boolean,
    _hash bigint
);
CREATE TABLE public.erpnet_finished (
    id uuid NOT NULL,
    aggregate_last_update_time_utc timestamp with time zone,
    name text,
    _extra jsonb,
    _synced_at timestamp with time zone,
    _deleted_at timestamp with time zone,
    _stamp bigint,
    _ahead boolean,
    _hash bigint
);
CREATE TABLE public.erpnet_interrupted (
    id uuid NOT NULL,
    aggregate_last_update_time_utc timestamp with time zone,
    name text,
    _extra jsonb,
    _synced_at timestamp with time zone,
    _deleted_at timestamp with time zone,
    _stamp bigint,
    _ahead boolean,
    _hash bigint
);
CREATE TABLE public.everything (
    id uuid NOT NULL,
    aggregate_last_update_time_utc timestamp with time zone,
    name text,
    stock integer,
    price_value numeric,
    price_currency text,
    title jsonb,
    due date,
    weight double precision,
    active boolean,
    _extra jsonb,
    _synced_at timestamp with time zone,
    _deleted_at timestamp with time zone,
    _stamp bigint,
    _ahead boolean,
    _hash bigint
);
CREATE TABLE public.everything_lines (
    _parent_id uuid NOT NULL,
    id uuid NOT NULL,
    note text,
    _extra jsonb,
    _synced_at timestamp with time zone,
    _deleted_at timestamp with time zone
);
CREATE TABLE public.interrupted_resync (
    id uuid NOT NULL,
    aggregate_last_update_time_utc timestamp with time zone,
    name text,
    _extra jsonb,
    _synced_at timestamp with time zone,
    _deleted_at timestamp with time zone,
    _stamp bigint,
    _ahead boolean,
    _hash bigint
);
CREATE TABLE public.lamport_finished (
    type text NOT NULL,
    id text NOT NULL,
    updated_at timestamp with time zone,
    data jsonb,
    v text,
    _extra jsonb,
    _synced_at timestamp with time zone,
    _deleted_at timestamp with time zone,
    _stamp bigint,
    _ahead boolean,
    _hash bigint
);
CREATE TABLE public.lamport_interrupted (
    type text NOT NULL,
    id text NOT NULL,
    updated_at timestamp with time zone,
    data jsonb,
    v text,
    _extra jsonb,
    _synced_at timestamp with time zone,
    _deleted_at timestamp with time zone,
    _stamp bigint,
    _ahead boolean,
    _hash bigint
);
CREATE TABLE public.list_finished (
    type text NOT NULL,
    id text NOT NULL,
    updated_at timestamp with time zone,
    data jsonb,
    v text,
    _extra jsonb,
    _synced_at timestamp with time zone,
    _deleted_at timestamp with time zone,
    _stamp bigint,
    _ahead boolean,
    _hash bigint
);
CREATE TABLE public.list_interrupted (
    type text NOT NULL,
    id text NOT NULL,
    updated_at timestamp with time zone,
    data jsonb,
    v text,
    _extra jsonb,
    _synced_at timestamp with time zone,
    _deleted_at timestamp with time zone,
    _stamp bigint,
    _ahead boolean,
    _hash bigint
);
CREATE TABLE public.numbered_finished (
    id uuid NOT NULL,
    version bigint,
    name text,
    _extra jsonb,
    _synced_at timestamp with time zone,
    _deleted_at timestamp with time zone,
    _stamp bigint,
    _ahead boolean,
    _hash bigint
);
CREATE TABLE public.numbered_interrupted (
    id uuid NOT NULL,
    version bigint,
    name text,
    _extra jsonb,
    _synced_at timestamp with time zone,
    _deleted_at timestamp with time zone,
    _stamp bigint,
    _ahead boolean,
    _hash bigint
);
CREATE TABLE public.ranges_finished (
    id uuid NOT NULL,
    modified_at timestamp with time zone,
    name text,
    _extra jsonb,
    _synced_at timestamp with time zone,
    _deleted_at timestamp with time zone,
    _stamp bigint,
    _ahead boolean,
    _hash bigint
);
CREATE TABLE public.ranges_interrupted (
    id uuid NOT NULL,
    modified_at timestamp with time zone,
    name text,
    _extra jsonb,
    _synced_at timestamp with time zone,
    _deleted_at timestamp with time zone,
    _stamp bigint,
    _ahead boolean,
    _hash bigint
);
CREATE TABLE public.search_finished (
    type text NOT NULL,
    id text NOT NULL,
    updated_at timestamp with time zone,
    data jsonb,
    v text,
    _extra jsonb,
    _synced_at timestamp with time zone,
    _deleted_at timestamp with time zone,
    _stamp bigint,
    _ahead boolean,
    _hash bigint
);
CREATE TABLE public.search_interrupted (
    type text NOT NULL,
    id text NOT NULL,
    updated_at timestamp with time zone,
    data jsonb,
    v text,
    _extra jsonb,
    _synced_at timestamp with time zone,
    _deleted_at timestamp with time zone,
    _stamp bigint,
    _ahead boolean,
    _hash bigint
);
CREATE TABLE public.sequence_finished (
    type text NOT NULL,
    id text NOT NULL,
    updated_at timestamp with time zone,
    data jsonb,
    v text,
    _extra jsonb,
    _synced_at timestamp with time zone,
    _deleted_at timestamp with time zone,
    _stamp bigint,
    _ahead boolean,
    _hash bigint
);
CREATE TABLE public.sequence_interrupted (
    type text NOT NULL,
    id text NOT NULL,
    updated_at timestamp with time zone,
    data jsonb,
    v text,
    _extra jsonb,
    _synced_at timestamp with time zone,
    _deleted_at timestamp with time zone,
    _stamp bigint,
    _ahead boolean,
    _hash bigint
);
CREATE TABLE public.tidemark_alerts (
    job text NOT NULL,
    receiver text NOT NULL
);
CREATE TABLE public.tidemark_changes (
    job text NOT NULL,
    sequence bigint NOT NULL,
    table_name text NOT NULL,
    entity_id text NOT NULL,
    operation text NOT NULL,
    payload text,
    created_at timestamp with time zone NOT NULL
);
CREATE TABLE public.tidemark_jobs (
    job text NOT NULL,
    state text DEFAULT ''::text NOT NULL,
    watermark text,
    last_success_at timestamp with time zone,
    last_error text,
    drift bigint,
    last_change bigint DEFAULT 0 NOT NULL,
    compacted_to bigint DEFAULT 0 NOT NULL,
    leases bigint DEFAULT 0 NOT NULL,
    fence bigint,
    CONSTRAINT "the state is too new for this worker; upgrade Tidemark" CHECK ((fence IS NULL))
);
CREATE TABLE public.tidemark_meta (
    version integer NOT NULL,
    signing_key text NOT NULL
);
CREATE TABLE public.tidemark_notices (
    id bigint NOT NULL,
    job text NOT NULL,
    receiver text NOT NULL,
    event_id text NOT NULL,
    trouble text NOT NULL,
    error text,
    tries bigint DEFAULT 0 NOT NULL,
    created_at timestamp with time zone NOT NULL
);
ALTER TABLE public.tidemark_notices ALTER COLUMN id ADD GENERATED BY DEFAULT AS IDENTITY (
    SEQUENCE NAME public.tidemark_notices_id_seq
    START WITH 1
    INCREMENT BY 1
    NO MINVALUE
    NO MAXVALUE
    CACHE 1
);
CREATE TABLE public.tidemark_readers (
    job text NOT NULL,
    reader text NOT NULL,
    sequence bigint NOT NULL,
    acknowledged_at timestamp with time zone NOT NULL
);
CREATE TABLE public.tidemark_rejects (
    job text NOT NULL,
    digest text NOT NULL,
    key text,
    reason text NOT NULL,
    record text NOT NULL,
    stamp bigint,
    run_id bigint NOT NULL,
    rejected_at timestamp with time zone NOT NULL
);
CREATE TABLE public.tidemark_requests (
    digest text NOT NULL,
    run_id bigint NOT NULL,
    created_at timestamp with time zone NOT NULL
);
CREATE TABLE public.tidemark_runs (
    id bigint NOT NULL,
    job text NOT NULL,
    kind text NOT NULL,
    origin text NOT NULL,
    request text DEFAULT ''::text NOT NULL,
    status text NOT NULL,
    reason text,
    created_at timestamp with time zone NOT NULL,
    started_at timestamp with time zone,
    finished_at timestamp with time zone,
    read bigint DEFAULT 0 NOT NULL,
    inserted bigint DEFAULT 0 NOT NULL,
    updated bigint DEFAULT 0 NOT NULL,
    unchanged bigint DEFAULT 0 NOT NULL,
    deleted bigint DEFAULT 0 NOT NULL,
    rejected bigint DEFAULT 0 NOT NULL,
    watermark text,
    error text
);
ALTER TABLE public.tidemark_runs ALTER COLUMN id ADD GENERATED BY DEFAULT AS IDENTITY (
    SEQUENCE NAME public.tidemark_runs_id_seq
    START WITH 1
    INCREMENT BY 1
    NO MINVALUE
    NO MAXVALUE
    CACHE 1
);
CREATE TABLE public.tidemark_seen (
    job text NOT NULL,
    run_id bigint NOT NULL,
    bundle bigint NOT NULL,
    hash bigint NOT NULL,
    hashes bytea
);
CREATE TABLE public.tidemark_tables (
    name text NOT NULL,
    job text NOT NULL,
    root text NOT NULL,
    path text NOT NULL,
    key_columns integer NOT NULL,
    columns text NOT NULL,
    comment_digest text DEFAULT ''::text NOT NULL,
    todo text DEFAULT ''::text NOT NULL
);
CREATE TABLE public.tidemark_ticks (
    job text NOT NULL,
    kind text NOT NULL,
    ticked_at timestamp with time zone NOT NULL
);
CREATE TABLE public.tidemark_tokens (
    name text NOT NULL,
    value text NOT NULL,
    expires_at timestamp with time zone
);
CREATE TABLE public.tidemark_tombstones (
    job text NOT NULL,
    digest text NOT NULL,
    stamp bigint NOT NULL
);
CREATE TABLE public.tombstone (
    type text NOT NULL,
    id text NOT NULL,
    updated_at timestamp with time zone,
    data jsonb,
    v text,
    _extra jsonb,
    _synced_at timestamp with time zone,
    _deleted_at timestamp with time zone,
    _stamp bigint,
    _ahead boolean,
    _hash bigint
);
INSERT INTO public.by_key_finished VALUES
	('9e3779b1-7e4d-4111-a06c-000000000001', '2026-03-02 04:50:00+00', 'item 1', NULL, '2026-12-24 16:28:36.761428+00', NULL, 17724270000000000, false, -8608662755146478921),
	('3c6ef362-7e4d-4111-a06c-000000000002', '2026-03-02 05:00:00+00', 'item 2', NULL, '2026-12-24 16:28:36.761428+00', NULL, 17724276000000000, false, -1717665959973872434),
	('daa66d13-7e4d-4111-a06c-000000000003', '2026-03-02 05:10:00+00', 'item 3', NULL, '2026-12-24 16:28:36.761428+00', NULL, 17724282000000000, false, 3847882315060347043),
	('78dde6c4-7e4d-4111-a06c-000000000004', '2026-03-02 05:20:00+00', 'item 4', NULL, '2026-12-24 16:28:36.761428+00', NULL, 17724288000000000, false, -3089253929301035545),
	('17156075-7e4d-4111-a06c-000000000005', '2026-03-02 05:30:00+00', 'item 5', NULL, '2026-12-24 16:28:36.761428+00', NULL, 17724294000000000, false, -111345432781456646),
	('b54cda26-7e4d-4111-a06c-000000000006', '2026-03-02 05:40:00+00', 'item 6', NULL, '2026-12-24 16:28:36.761428+00', NULL, 17724300000000000, false, -7824128604263820282),
	('538453d7-7e4d-4111-a06c-000000000007', '2026-03-02 05:50:00+00', 'item 7', NULL, '2026-12-24 16:28:36.761428+00', NULL, 17724306000000000, false, 2795296832538556377),
	('f1bbcd88-7e4d-4111-a06c-000000000008', '2026-03-02 06:00:00+00', 'item 8', NULL, '2026-12-24 16:28:36.761428+00', NULL, 17724312000000000, false, 8804917855583842735),
	('8ff34739-7e4d-4111-a06c-000000000009', '2026-03-02 06:10:00+00', 'item 9', NULL, '2026-12-24 16:28:36.761428+00', NULL, 17724318000000000, false, 6269184879917820179),
	('2e2ac0ea-7e4d-4111-a06c-00000000000a', '2026-03-02 06:20:00+00', 'item 10', NULL, '2026-12-24 16:28:36.761428+00', NULL, 17724324000000000, false, -2410640476493453353),
	('cc623a9b-7e4d-4111-a06c-00000000000b', '2026-03-02 06:30:00+00', 'item 11', NULL, '2026-12-24 16:28:36.761428+00', NULL, 17724330000000000, false, 5170855225317530839),
	('6a99b44c-7e4d-4111-a06c-00000000000c', '2026-03-02 06:40:00+00', 'item 12', NULL, '2026-12-24 16:28:36.761428+00', NULL, 17724336000000000, false, -6122486809867043377),
	('08d12dfd-7e4d-4111-a06c-00000000000d', '2026-03-02 06:50:00+00', 'item 13', NULL, '2026-12-24 16:28:36.761428+00', NULL, 17724342000000000, false, 2853403464840074208),
	('a708a7ae-7e4d-4111-a06c-00000000000e', '2026-03-02 07:00:00+00', 'item 14', NULL, '2026-12-24 16:28:36.761428+00', NULL, 17724348000000000, false, 2733557433183477321),
	('4540215f-7e4d-4111-a06c-00000000000f', '2026-03-02 07:10:00+00', 'item 15', NULL, '2026-12-24 16:28:36.761428+00', NULL, 17724354000000000, false, -6736234404594114738),
	('e3779b10-7e4d-4111-a06c-000000000010', '2026-03-02 07:20:00+00', 'item 16', NULL, '2026-12-24 16:28:36.761428+00', NULL, 17724360000000000, false, 1279503166329086258),
	('81af14c1-7e4d-4111-a06c-000000000011', '2026-03-02 07:30:00+00', 'item 17', NULL, '2026-12-24 16:28:36.761428+00', NULL, 17724366000000000, false, 1768771043207913240),
	('1fe68e72-7e4d-4111-a06c-000000000012', '2026-03-02 07:40:00+00', 'item 18', NULL, '2026-12-24 16:28:36.761428+00', NULL, 17724372000000000, false, 657444478805410443),
	('be1e0823-7e4d-4111-a06c-000000000013', '2026-03-02 07:50:00+00', 'item 19', NULL, '2026-12-24 16:28:36.761428+00', NULL, 17724378000000000, false, 3812860809653586648),
	('5c5581d4-7e4d-4111-a06c-000000000014', '2026-03-02 08:00:00+00', 'item 20', NULL, '2026-12-24 16:28:36.761428+00', NULL, 17724384000000000, false, 8018785495592257034);
INSERT INTO public.by_key_interrupted VALUES
	('9e3779b1-7e4d-4111-a06c-000000000001', '2026-03-02 04:50:00+00', 'item 1', NULL, '2026-12-24 16:28:36.808762+00', NULL, 17724270000000000, false, -8608662755146478921),
	('3c6ef362-7e4d-4111-a06c-000000000002', '2026-03-02 05:00:00+00', 'item 2', NULL, '2026-12-24 16:28:36.808762+00', NULL, 17724276000000000, false, -1717665959973872434),
	('daa66d13-7e4d-4111-a06c-000000000003', '2026-03-02 05:10:00+00', 'item 3', NULL, '2026-12-24 16:28:36.808762+00', NULL, 17724282000000000, false, 3847882315060347043),
	('78dde6c4-7e4d-4111-a06c-000000000004', '2026-03-02 05:20:00+00', 'item 4', NULL, '2026-12-24 16:28:36.808762+00', NULL, 17724288000000000, false, -3089253929301035545),
	('17156075-7e4d-4111-a06c-000000000005', '2026-03-02 05:30:00+00', 'item 5', NULL, '2026-12-24 16:28:36.808762+00', NULL, 17724294000000000, false, -111345432781456646),
	('b54cda26-7e4d-4111-a06c-000000000006', '2026-03-02 05:40:00+00', 'item 6', NULL, '2026-12-24 16:28:36.808762+00', NULL, 17724300000000000, false, -7824128604263820282),
	('538453d7-7e4d-4111-a06c-000000000007', '2026-03-02 05:50:00+00', 'item 7', NULL, '2026-12-24 16:28:36.808762+00', NULL, 17724306000000000, false, 2795296832538556377),
	('f1bbcd88-7e4d-4111-a06c-000000000008', '2026-03-02 06:00:00+00', 'item 8', NULL, '2026-12-24 16:28:36.808762+00', NULL, 17724312000000000, false, 8804917855583842735);
INSERT INTO public.changes_finished VALUES
	('items', 'a', '2026-03-02 09:01:00+00', '{"v": "a", "id": "a"}', 'a', NULL, '2026-12-24 16:28:37.141326+00', NULL, 17724420600000000, false, -4991320889867350115),
	('items', 'b', '2026-03-02 09:02:00+00', '{"v": "b", "id": "b"}', 'b', NULL, '2026-12-24 16:28:37.141326+00', NULL, 17724421200000000, false, -7645202697516903072),
	('items', 'c', '2026-03-02 09:03:00+00', '{"v": "c", "id": "c"}', 'c', NULL, '2026-12-24 16:28:37.141326+00', NULL, 17724421800000000, false, -87660817514526096),
	('items', 'd', '2026-03-02 09:04:00+00', '{"v": "d", "id": "d"}', 'd', NULL, '2026-12-24 16:28:37.141326+00', NULL, 17724422400000000, false, -1923156457231420455),
	('items', 'e', '2026-03-02 09:05:00+00', '{"v": "e", "id": "e"}', 'e', NULL, '2026-12-24 16:28:37.141326+00', NULL, 17724423000000000, false, -8646588795311264399),
	('items', 'f', '2026-03-02 09:06:00+00', '{"v": "f", "id": "f"}', 'f', NULL, '2026-12-24 16:28:37.141326+00', NULL, 17724423600000000, false, -9112010526201775);
INSERT INTO public.changes_interrupted VALUES
	('items', 'a', '2026-03-02 09:01:00+00', '{"v": "a", "id": "a"}', 'a', NULL, '2026-12-24 16:28:37.189748+00', NULL, 17724420600000000, false, -4991320889867350115),
	('items', 'b', '2026-03-02 09:02:00+00', '{"v": "b", "id": "b"}', 'b', NULL, '2026-12-24 16:28:37.189748+00', NULL, 17724421200000000, false, -7645202697516903072),
	('items', 'c', '2026-03-02 09:03:00+00', '{"v": "c", "id": "c"}', 'c', NULL, '2026-12-24 16:28:37.189748+00', NULL, 17724421800000000, false, -87660817514526096),
	('items', 'd', '2026-03-02 09:04:00+00', '{"v": "d", "id": "d"}', 'd', NULL, '2026-12-24 16:28:37.189748+00', NULL, 17724422400000000, false, -1923156457231420455);
INSERT INTO public.closed_window VALUES
	('9e3779b1-7e4d-4111-a06c-000000000001', '2026-03-02 09:00:00+00', 'bulk', NULL, '2026-12-24 16:28:36.320962+00', NULL, 17724420000000000, false, -3665524057805067983),
	('3c6ef362-7e4d-4111-a06c-000000000002', '2026-03-02 09:00:00+00', 'bulk', NULL, '2026-12-24 16:28:36.320962+00', NULL, 17724420000000000, false, -8155257297003568108),
	('daa66d13-7e4d-4111-a06c-000000000003', '2026-03-02 09:00:00+00', 'bulk', NULL, '2026-12-24 16:28:36.320962+00', NULL, 17724420000000000, false, -6764378325919526238),
	('78dde6c4-7e4d-4111-a06c-000000000004', '2026-03-02 09:00:00+00', 'bulk', NULL, '2026-12-24 16:28:36.320962+00', NULL, 17724420000000000, false, 5786443750426268702),
	('17156075-7e4d-4111-a06c-000000000005', '2026-03-02 09:00:00+00', 'bulk', NULL, '2026-12-24 16:28:36.320962+00', NULL, 17724420000000000, false, -5706556179045075308),
	('b54cda26-7e4d-4111-a06c-000000000006', '2026-03-02 09:00:00+00', 'bulk', NULL, '2026-12-24 16:28:36.320962+00', NULL, 17724420000000000, false, -6956712072574204663),
	('538453d7-7e4d-4111-a06c-000000000007', '2026-03-02 09:00:00+00', 'bulk', NULL, '2026-12-24 16:28:36.320962+00', NULL, 17724420000000000, false, 3870050366628214052),
	('f1bbcd88-7e4d-4111-a06c-000000000008', '2026-03-02 09:00:00+00', 'bulk', NULL, '2026-12-24 16:28:36.320962+00', NULL, 17724420000000000, false, -7977566237721039126),
	('8ff34739-7e4d-4111-a06c-000000000009', '2026-03-02 09:00:00+00', 'bulk', NULL, '2026-12-24 16:28:36.320962+00', NULL, 17724420000000000, false, -9111138234258239904),
	('2e2ac0ea-7e4d-4111-a06c-00000000000a', '2026-03-02 09:00:00+00', 'bulk', NULL, '2026-12-24 16:28:36.320962+00', NULL, 17724420000000000, false, 8830229266964542262),
	('cc623a9b-7e4d-4111-a06c-00000000000b', '2026-03-02 09:00:00+00', 'bulk', NULL, '2026-12-24 16:28:36.320962+00', NULL, 17724420000000000, false, -3866729728452775612),
	('6a99b44c-7e4d-4111-a06c-00000000000c', '2026-03-02 09:00:00+00', 'bulk', NULL, '2026-12-24 16:28:36.320962+00', NULL, 17724420000000000, false, -4447381998336146113);
INSERT INTO public.delta_finished VALUES
	('9e3779b1-7e4d-4111-a06c-000000000001', '2026-03-02 04:50:00+00', 'item 1', NULL, '2026-12-24 16:28:36.853968+00', NULL, NULL, false, -8608662755146478921),
	('3c6ef362-7e4d-4111-a06c-000000000002', '2026-03-02 05:00:00+00', 'item 2', NULL, '2026-12-24 16:28:36.853968+00', NULL, NULL, false, -1717665959973872434),
	('daa66d13-7e4d-4111-a06c-000000000003', '2026-03-02 05:10:00+00', 'item 3', NULL, '2026-12-24 16:28:36.853968+00', NULL, NULL, false, 3847882315060347043),
	('78dde6c4-7e4d-4111-a06c-000000000004', '2026-03-02 05:20:00+00', 'item 4', NULL, '2026-12-24 16:28:36.853968+00', NULL, NULL, false, -3089253929301035545),
	('17156075-7e4d-4111-a06c-000000000005', '2026-03-02 05:30:00+00', 'item 5', NULL, '2026-12-24 16:28:36.853968+00', NULL, NULL, false, -111345432781456646),
	('b54cda26-7e4d-4111-a06c-000000000006', '2026-03-02 05:40:00+00', 'item 6', NULL, '2026-12-24 16:28:36.853968+00', NULL, NULL, false, -7824128604263820282),
	('538453d7-7e4d-4111-a06c-000000000007', '2026-03-02 05:50:00+00', 'item 7', NULL, '2026-12-24 16:28:36.853968+00', NULL, NULL, false, 2795296832538556377),
	('f1bbcd88-7e4d-4111-a06c-000000000008', '2026-03-02 06:00:00+00', 'item 8', NULL, '2026-12-24 16:28:36.853968+00', NULL, NULL, false, 8804917855583842735),
	('8ff34739-7e4d-4111-a06c-000000000009', '2026-03-02 06:10:00+00', 'item 9', NULL, '2026-12-24 16:28:36.853968+00', NULL, NULL, false, 6269184879917820179),
	('2e2ac0ea-7e4d-4111-a06c-00000000000a', '2026-03-02 06:20:00+00', 'item 10', NULL, '2026-12-24 16:28:36.853968+00', NULL, NULL, false, -2410640476493453353),
	('cc623a9b-7e4d-4111-a06c-00000000000b', '2026-03-02 06:30:00+00', 'item 11', NULL, '2026-12-24 16:28:36.853968+00', NULL, NULL, false, 5170855225317530839),
	('6a99b44c-7e4d-4111-a06c-00000000000c', '2026-03-02 06:40:00+00', 'item 12', NULL, '2026-12-24 16:28:36.853968+00', NULL, NULL, false, -6122486809867043377),
	('08d12dfd-7e4d-4111-a06c-00000000000d', '2026-03-02 06:50:00+00', 'item 13', NULL, '2026-12-24 16:28:36.853968+00', NULL, NULL, false, 2853403464840074208),
	('a708a7ae-7e4d-4111-a06c-00000000000e', '2026-03-02 07:00:00+00', 'item 14', NULL, '2026-12-24 16:28:36.853968+00', NULL, NULL, false, 2733557433183477321),
	('4540215f-7e4d-4111-a06c-00000000000f', '2026-03-02 07:10:00+00', 'item 15', NULL, '2026-12-24 16:28:36.853968+00', NULL, NULL, false, -6736234404594114738),
	('e3779b10-7e4d-4111-a06c-000000000010', '2026-03-02 07:20:00+00', 'item 16', NULL, '2026-12-24 16:28:36.853968+00', NULL, NULL, false, 1279503166329086258),
	('81af14c1-7e4d-4111-a06c-000000000011', '2026-03-02 07:30:00+00', 'item 17', NULL, '2026-12-24 16:28:36.853968+00', NULL, NULL, false, 1768771043207913240),
	('1fe68e72-7e4d-4111-a06c-000000000012', '2026-03-02 07:40:00+00', 'item 18', NULL, '2026-12-24 16:28:36.853968+00', NULL, NULL, false, 657444478805410443),
	('be1e0823-7e4d-4111-a06c-000000000013', '2026-03-02 07:50:00+00', 'item 19', NULL, '2026-12-24 16:28:36.853968+00', NULL, NULL, false, 3812860809653586648),
	('5c5581d4-7e4d-4111-a06c-000000000014', '2026-03-02 08:00:00+00', 'item 20', NULL, '2026-12-24 16:28:36.853968+00', NULL, NULL, false, 8018785495592257034);
INSERT INTO public.delta_interrupted VALUES
	('9e3779b1-7e4d-4111-a06c-000000000001', '2026-03-02 04:50:00+00', 'item 1', NULL, '2026-12-24 16:28:36.898714+00', NULL, NULL, false, -8608662755146478921),
	('3c6ef362-7e4d-4111-a06c-000000000002', '2026-03-02 05:00:00+00', 'item 2', NULL, '2026-12-24 16:28:36.898714+00', NULL, NULL, false, -1717665959973872434),
	('daa66d13-7e4d-4111-a06c-000000000003', '2026-03-02 05:10:00+00', 'item 3', NULL, '2026-12-24 16:28:36.898714+00', NULL, NULL, false, 3847882315060347043),
	('78dde6c4-7e4d-4111-a06c-000000000004', '2026-03-02 05:20:00+00', 'item 4', NULL, '2026-12-24 16:28:36.898714+00', NULL, NULL, false, -3089253929301035545),
	('17156075-7e4d-4111-a06c-000000000005', '2026-03-02 05:30:00+00', 'item 5', NULL, '2026-12-24 16:28:36.898714+00', NULL, NULL, false, -111345432781456646),
	('b54cda26-7e4d-4111-a06c-000000000006', '2026-03-02 05:40:00+00', 'item 6', NULL, '2026-12-24 16:28:36.898714+00', NULL, NULL, false, -7824128604263820282),
	('538453d7-7e4d-4111-a06c-000000000007', '2026-03-02 05:50:00+00', 'item 7', NULL, '2026-12-24 16:28:36.898714+00', NULL, NULL, false, 2795296832538556377),
	('f1bbcd88-7e4d-4111-a06c-000000000008', '2026-03-02 06:00:00+00', 'item 8', NULL, '2026-12-24 16:28:36.898714+00', NULL, NULL, false, 8804917855583842735);
INSERT INTO public.erpnet_finished VALUES
	('9e3779b1-7e4d-4111-a06c-000000000001', '2026-03-02 04:50:00+00', 'item 1', NULL, '2026-12-24 16:28:36.559351+00', NULL, 17724270000000000, false, -8608662755146478921),
	('3c6ef362-7e4d-4111-a06c-000000000002', '2026-03-02 05:00:00+00', 'item 2', NULL, '2026-12-24 16:28:36.559351+00', NULL, 17724276000000000, false, -1717665959973872434),
	('daa66d13-7e4d-4111-a06c-000000000003', '2026-03-02 05:10:00+00', 'item 3', NULL, '2026-12-24 16:28:36.559351+00', NULL, 17724282000000000, false, 3847882315060347043),
	('78dde6c4-7e4d-4111-a06c-000000000004', '2026-03-02 05:20:00+00', 'item 4', NULL, '2026-12-24 16:28:36.559351+00', NULL, 17724288000000000, false, -3089253929301035545),
	('17156075-7e4d-4111-a06c-000000000005', '2026-03-02 05:30:00+00', 'item 5', NULL, '2026-12-24 16:28:36.559351+00', NULL, 17724294000000000, false, -111345432781456646),
	('b54cda26-7e4d-4111-a06c-000000000006', '2026-03-02 05:40:00+00', 'item 6', NULL, '2026-12-24 16:28:36.559351+00', NULL, 17724300000000000, false, -7824128604263820282),
	('538453d7-7e4d-4111-a06c-000000000007', '2026-03-02 05:50:00+00', 'item 7', NULL, '2026-12-24 16:28:36.559351+00', NULL, 17724306000000000, false, 2795296832538556377),
	('f1bbcd88-7e4d-4111-a06c-000000000008', '2026-03-02 06:00:00+00', 'item 8', NULL, '2026-12-24 16:28:36.559351+00', NULL, 17724312000000000, false, 8804917855583842735),
	('8ff34739-7e4d-4111-a06c-000000000009', '2026-03-02 06:10:00+00', 'item 9', NULL, '2026-12-24 16:28:36.559351+00', NULL, 17724318000000000, false, 6269184879917820179),
	('2e2ac0ea-7e4d-4111-a06c-00000000000a', '2026-03-02 06:20:00+00', 'item 10', NULL, '2026-12-24 16:28:36.559351+00', NULL, 17724324000000000, false, -2410640476493453353),
	('cc623a9b-7e4d-4111-a06c-00000000000b', '2026-03-02 06:30:00+00', 'item 11', NULL, '2026-12-24 16:28:36.559351+00', NULL, 17724330000000000, false, 5170855225317530839),
	('6a99b44c-7e4d-4111-a06c-00000000000c', '2026-03-02 06:40:00+00', 'item 12', NULL, '2026-12-24 16:28:36.559351+00', NULL, 17724336000000000, false, -6122486809867043377),
	('08d12dfd-7e4d-4111-a06c-00000000000d', '2026-03-02 06:50:00+00', 'item 13', NULL, '2026-12-24 16:28:36.559351+00', NULL, 17724342000000000, false, 2853403464840074208),
	('a708a7ae-7e4d-4111-a06c-00000000000e', '2026-03-02 07:00:00+00', 'item 14', NULL, '2026-12-24 16:28:36.559351+00', NULL, 17724348000000000, false, 2733557433183477321),
	('4540215f-7e4d-4111-a06c-00000000000f', '2026-03-02 07:10:00+00', 'item 15', NULL, '2026-12-24 16:28:36.559351+00', NULL, 17724354000000000, false, -6736234404594114738),
	('e3779b10-7e4d-4111-a06c-000000000010', '2026-03-02 07:20:00+00', 'item 16', NULL, '2026-12-24 16:28:36.559351+00', NULL, 17724360000000000, false, 1279503166329086258),
	('81af14c1-7e4d-4111-a06c-000000000011', '2026-03-02 07:30:00+00', 'item 17', NULL, '2026-12-24 16:28:36.559351+00', NULL, 17724366000000000, false, 1768771043207913240),
	('1fe68e72-7e4d-4111-a06c-000000000012', '2026-03-02 07:40:00+00', 'item 18', NULL, '2026-12-24 16:28:36.559351+00', NULL, 17724372000000000, false, 657444478805410443),
	('be1e0823-7e4d-4111-a06c-000000000013', '2026-03-02 07:50:00+00', 'item 19', NULL, '2026-12-24 16:28:36.559351+00', NULL, 17724378000000000, false, 3812860809653586648),
	('5c5581d4-7e4d-4111-a06c-000000000014', '2026-03-02 08:00:00+00', 'item 20', NULL, '2026-12-24 16:28:36.559351+00', NULL, 17724384000000000, false, 8018785495592257034);
INSERT INTO public.erpnet_interrupted VALUES
	('9e3779b1-7e4d-4111-a06c-000000000001', '2026-03-02 04:50:00+00', 'item 1', NULL, '2026-12-24 16:28:36.608577+00', NULL, 17724270000000000, false, -8608662755146478921),
	('3c6ef362-7e4d-4111-a06c-000000000002', '2026-03-02 05:00:00+00', 'item 2', NULL, '2026-12-24 16:28:36.608577+00', NULL, 17724276000000000, false, -1717665959973872434),
	('daa66d13-7e4d-4111-a06c-000000000003', '2026-03-02 05:10:00+00', 'item 3', NULL, '2026-12-24 16:28:36.608577+00', NULL, 17724282000000000, false, 3847882315060347043),
	('78dde6c4-7e4d-4111-a06c-000000000004', '2026-03-02 05:20:00+00', 'item 4', NULL, '2026-12-24 16:28:36.608577+00', NULL, 17724288000000000, false, -3089253929301035545),
	('17156075-7e4d-4111-a06c-000000000005', '2026-03-02 05:30:00+00', 'item 5', NULL, '2026-12-24 16:28:36.608577+00', NULL, 17724294000000000, false, -111345432781456646),
	('b54cda26-7e4d-4111-a06c-000000000006', '2026-03-02 05:40:00+00', 'item 6', NULL, '2026-12-24 16:28:36.608577+00', NULL, 17724300000000000, false, -7824128604263820282),
	('538453d7-7e4d-4111-a06c-000000000007', '2026-03-02 05:50:00+00', 'item 7', NULL, '2026-12-24 16:28:36.608577+00', NULL, 17724306000000000, false, 2795296832538556377),
	('f1bbcd88-7e4d-4111-a06c-000000000008', '2026-03-02 06:00:00+00', 'item 8', NULL, '2026-12-24 16:28:36.608577+00', NULL, 17724312000000000, false, 8804917855583842735);
INSERT INTO public.everything VALUES
	('9e3779b1-7e4d-4111-a06c-000000000001', '2026-03-02 00:00:00+00', 'item	1', 1, 12.50, 'EUR', '{"BG": "болт", "EN": "bolt"}', '2026-04-01', 0.25, true, NULL, '2026-12-24 16:28:36.159173+00', NULL, 17724096000000000, false, 5823047127410037606),
	('daa66d13-7e4d-4111-a06c-000000000003', '2026-03-02 02:00:00+00', 'item	3', 3, 12.50, 'EUR', '{"BG": "болт", "EN": "bolt"}', '2026-04-01', 0.25, true, NULL, '2026-12-24 16:28:36.159173+00', NULL, 17724168000000000, false, 3712789282568184125),
	('78dde6c4-7e4d-4111-a06c-000000000004', '2026-03-02 03:00:00+00', 'item	4', 4, 12.50, 'EUR', '{"BG": "болт", "EN": "bolt"}', '2026-04-01', 0.25, true, NULL, '2026-12-24 16:28:36.159173+00', NULL, 17724204000000000, false, -7103771158309107312),
	('3c6ef362-7e4d-4111-a06c-000000000002', '2026-03-02 01:00:00+00', 'item	2', 2, 12.50, 'EUR', '{"BG": "болт", "EN": "bolt"}', '2026-04-01', 0.25, true, NULL, '2026-12-24 16:28:36.213852+00', '2026-12-24 16:28:36.213852+00', 17724132000000000, false, 6963907085400567236),
	('b54cda26-7e4d-4111-a06c-000000000006', '2026-03-02 08:59:00+00', 'newest', NULL, NULL, NULL, NULL, NULL, NULL, true, NULL, '2026-12-24 16:28:36.268034+00', NULL, 17724419400000000, false, -6233272492966806624);
INSERT INTO public.everything_lines VALUES
	('9e3779b1-7e4d-4111-a06c-000000000001', '6be302d5-7e4d-4111-a06c-000000000065', 'first', NULL, '2026-12-24 16:28:36.159173+00', NULL),
	('9e3779b1-7e4d-4111-a06c-000000000001', '398e8bf9-7e4d-4111-a06c-0000000000c9', NULL, NULL, '2026-12-24 16:28:36.159173+00', NULL),
	('daa66d13-7e4d-4111-a06c-000000000003', 'a851f637-7e4d-4111-a06c-000000000067', 'first', NULL, '2026-12-24 16:28:36.159173+00', NULL),
	('daa66d13-7e4d-4111-a06c-000000000003', '75fd7f5b-7e4d-4111-a06c-0000000000cb', NULL, NULL, '2026-12-24 16:28:36.159173+00', NULL),
	('78dde6c4-7e4d-4111-a06c-000000000004', '46896fe8-7e4d-4111-a06c-000000000068', 'first', NULL, '2026-12-24 16:28:36.159173+00', NULL),
	('78dde6c4-7e4d-4111-a06c-000000000004', '1434f90c-7e4d-4111-a06c-0000000000cc', NULL, NULL, '2026-12-24 16:28:36.159173+00', NULL),
	('3c6ef362-7e4d-4111-a06c-000000000002', '0a1a7c86-7e4d-4111-a06c-000000000066', 'first', NULL, '2026-12-24 16:28:36.213852+00', '2026-12-24 16:28:36.213852+00'),
	('3c6ef362-7e4d-4111-a06c-000000000002', 'd7c605aa-7e4d-4111-a06c-0000000000ca', NULL, NULL, '2026-12-24 16:28:36.213852+00', '2026-12-24 16:28:36.213852+00');
INSERT INTO public.interrupted_resync VALUES
	('9e3779b1-7e4d-4111-a06c-000000000001', '2026-03-02 05:40:00+00', 'item 1', NULL, '2026-12-24 16:28:36.418768+00', NULL, 17724300000000000, false, -207960637816871874),
	('3c6ef362-7e4d-4111-a06c-000000000002', '2026-03-02 05:50:00+00', 'item 2', NULL, '2026-12-24 16:28:36.418768+00', NULL, 17724306000000000, false, 7858796694455028989),
	('daa66d13-7e4d-4111-a06c-000000000003', '2026-03-02 06:00:00+00', 'item 3', NULL, '2026-12-24 16:28:36.418768+00', NULL, 17724312000000000, false, -405845457688983724),
	('78dde6c4-7e4d-4111-a06c-000000000004', '2026-03-02 06:10:00+00', 'item 4', NULL, '2026-12-24 16:28:36.418768+00', NULL, 17724318000000000, false, -816950010662177867),
	('17156075-7e4d-4111-a06c-000000000005', '2026-03-02 06:20:00+00', 'item 5', NULL, '2026-12-24 16:28:36.418768+00', NULL, 17724324000000000, false, -7469339984781716893),
	('b54cda26-7e4d-4111-a06c-000000000006', '2026-03-02 06:30:00+00', 'item 6', NULL, '2026-12-24 16:28:36.418768+00', NULL, 17724330000000000, false, -1409978697171803627),
	('538453d7-7e4d-4111-a06c-000000000007', '2026-03-02 06:40:00+00', 'item 7', NULL, '2026-12-24 16:28:36.418768+00', NULL, 17724336000000000, false, -496512157914782438),
	('f1bbcd88-7e4d-4111-a06c-000000000008', '2026-03-02 06:50:00+00', 'item 8', NULL, '2026-12-24 16:28:36.418768+00', NULL, 17724342000000000, false, 232698824475917934),
	('8ff34739-7e4d-4111-a06c-000000000009', '2026-03-02 07:00:00+00', 'item 9', NULL, '2026-12-24 16:28:36.418768+00', NULL, 17724348000000000, false, 8091294549263270112),
	('2e2ac0ea-7e4d-4111-a06c-00000000000a', '2026-03-02 07:10:00+00', 'item 10', NULL, '2026-12-24 16:28:36.418768+00', NULL, 17724354000000000, false, 4209036878841835731),
	('cc623a9b-7e4d-4111-a06c-00000000000b', '2026-03-02 07:20:00+00', 'item 11', NULL, '2026-12-24 16:28:36.418768+00', NULL, 17724360000000000, false, 2329057040752660574),
	('6a99b44c-7e4d-4111-a06c-00000000000c', '2026-03-02 07:30:00+00', 'item 12', NULL, '2026-12-24 16:28:36.418768+00', NULL, 17724366000000000, false, -2865682315955578985),
	('08d12dfd-7e4d-4111-a06c-00000000000d', '2026-03-02 07:40:00+00', 'item 13', NULL, '2026-12-24 16:28:36.418768+00', NULL, 17724372000000000, false, -4911646475382810769),
	('a708a7ae-7e4d-4111-a06c-00000000000e', '2026-03-02 07:50:00+00', 'item 14', NULL, '2026-12-24 16:28:36.418768+00', NULL, 17724378000000000, false, -2827956993357655013),
	('4540215f-7e4d-4111-a06c-00000000000f', '2026-03-02 08:00:00+00', 'item 15', NULL, '2026-12-24 16:28:36.418768+00', NULL, 17724384000000000, false, -4693692377522886896);
INSERT INTO public.lamport_finished VALUES
	('items', 'a', NULL, '{"v": "a", "id": "a"}', 'a', NULL, '2026-12-24 16:28:37.341004+00', NULL, NULL, false, 9021611808364914035),
	('items', 'b', NULL, '{"v": "b", "id": "b"}', 'b', NULL, '2026-12-24 16:28:37.341004+00', NULL, NULL, false, -3657320153661727329),
	('items', 'c', NULL, '{"v": "c", "id": "c"}', 'c', NULL, '2026-12-24 16:28:37.341004+00', NULL, NULL, false, 7576921636763049154),
	('items', 'd', NULL, '{"v": "d", "id": "d"}', 'd', NULL, '2026-12-24 16:28:37.341004+00', NULL, NULL, false, -8897410226182561022),
	('items', 'e', NULL, '{"v": "e", "id": "e"}', 'e', NULL, '2026-12-24 16:28:37.341004+00', NULL, NULL, false, 6981239348733541520),
	('items', 'f', NULL, '{"v": "f", "id": "f"}', 'f', NULL, '2026-12-24 16:28:37.341004+00', NULL, NULL, false, -2790955486064161309);
INSERT INTO public.lamport_interrupted VALUES
	('items', 'a', NULL, '{"v": "a", "id": "a"}', 'a', NULL, '2026-12-24 16:28:37.391697+00', NULL, NULL, false, 9021611808364914035),
	('items', 'b', NULL, '{"v": "b", "id": "b"}', 'b', NULL, '2026-12-24 16:28:37.391697+00', NULL, NULL, false, -3657320153661727329),
	('items', 'c', NULL, '{"v": "c", "id": "c"}', 'c', NULL, '2026-12-24 16:28:37.391697+00', NULL, NULL, false, 7576921636763049154),
	('items', 'd', NULL, '{"v": "d", "id": "d"}', 'd', NULL, '2026-12-24 16:28:37.391697+00', NULL, NULL, false, -8897410226182561022);
INSERT INTO public.list_finished VALUES
	('list_finished', 'a', '2026-03-02 09:01:00+00', '{"v": "a", "id": "a", "updatedAt": "2026-03-02T09:01:00.000Z"}', 'a', NULL, '2026-12-24 16:28:37.039832+00', NULL, 17724420600000000, false, 8844374073371239817),
	('list_finished', 'b', '2026-03-02 09:02:00+00', '{"v": "b", "id": "b", "updatedAt": "2026-03-02T09:02:00.000Z"}', 'b', NULL, '2026-12-24 16:28:37.039832+00', NULL, 17724421200000000, false, 2662003938453545914),
	('list_finished', 'c', '2026-03-02 09:03:00+00', '{"v": "c", "id": "c", "updatedAt": "2026-03-02T09:03:00.000Z"}', 'c', NULL, '2026-12-24 16:28:37.039832+00', NULL, 17724421800000000, false, -602158366053714097),
	('list_finished', 'd', '2026-03-02 09:04:00+00', '{"v": "d", "id": "d", "updatedAt": "2026-03-02T09:04:00.000Z"}', 'd', NULL, '2026-12-24 16:28:37.039832+00', NULL, 17724422400000000, false, 6199451211446857535),
	('list_finished', 'e', '2026-03-02 09:05:00+00', '{"v": "e", "id": "e", "updatedAt": "2026-03-02T09:05:00.000Z"}', 'e', NULL, '2026-12-24 16:28:37.039832+00', NULL, 17724423000000000, false, -8867611522653820494),
	('list_finished', 'f', '2026-03-02 09:06:00+00', '{"v": "f", "id": "f", "updatedAt": "2026-03-02T09:06:00.000Z"}', 'f', NULL, '2026-12-24 16:28:37.039832+00', NULL, 17724423600000000, false, -6661584992233612299);
INSERT INTO public.list_interrupted VALUES
	('list_interrupted', 'a', '2026-03-02 09:01:00+00', '{"v": "a", "id": "a", "updatedAt": "2026-03-02T09:01:00.000Z"}', 'a', NULL, '2026-12-24 16:28:37.092667+00', NULL, 17724420600000000, false, 2684945150887477863),
	('list_interrupted', 'b', '2026-03-02 09:02:00+00', '{"v": "b", "id": "b", "updatedAt": "2026-03-02T09:02:00.000Z"}', 'b', NULL, '2026-12-24 16:28:37.092667+00', NULL, 17724421200000000, false, -6581254581236617268),
	('list_interrupted', 'c', '2026-03-02 09:03:00+00', '{"v": "c", "id": "c", "updatedAt": "2026-03-02T09:03:00.000Z"}', 'c', NULL, '2026-12-24 16:28:37.092667+00', NULL, 17724421800000000, false, 2946527495460197821),
	('list_interrupted', 'd', '2026-03-02 09:04:00+00', '{"v": "d", "id": "d", "updatedAt": "2026-03-02T09:04:00.000Z"}', 'd', NULL, '2026-12-24 16:28:37.092667+00', NULL, 17724422400000000, false, 6989828411419222258);
INSERT INTO public.numbered_finished VALUES
	('9e3779b1-7e4d-4111-a06c-000000000001', 1, 'item 1', NULL, '2026-12-24 16:28:36.949256+00', NULL, 1, false, -546757718542875539),
	('3c6ef362-7e4d-4111-a06c-000000000002', 2, 'item 2', NULL, '2026-12-24 16:28:36.949256+00', NULL, 2, false, 1468977140539222277),
	('daa66d13-7e4d-4111-a06c-000000000003', 3, 'item 3', NULL, '2026-12-24 16:28:36.949256+00', NULL, 3, false, 8137159989594451354),
	('78dde6c4-7e4d-4111-a06c-000000000004', 4, 'item 4', NULL, '2026-12-24 16:28:36.949256+00', NULL, 4, false, -7113492641144467899),
	('17156075-7e4d-4111-a06c-000000000005', 5, 'item 5', NULL, '2026-12-24 16:28:36.949256+00', NULL, 5, false, -7337523356980296278),
	('b54cda26-7e4d-4111-a06c-000000000006', 6, 'item 6', NULL, '2026-12-24 16:28:36.949256+00', NULL, 6, false, 2238565927223767597),
	('538453d7-7e4d-4111-a06c-000000000007', 7, 'item 7', NULL, '2026-12-24 16:28:36.949256+00', NULL, 7, false, 2765350528222294022),
	('f1bbcd88-7e4d-4111-a06c-000000000008', 8, 'item 8', NULL, '2026-12-24 16:28:36.949256+00', NULL, 8, false, -5284770607905289901),
	('8ff34739-7e4d-4111-a06c-000000000009', 9, 'item 9', NULL, '2026-12-24 16:28:36.949256+00', NULL, 9, false, -2306750537331467523),
	('2e2ac0ea-7e4d-4111-a06c-00000000000a', 10, 'item 10', NULL, '2026-12-24 16:28:36.949256+00', NULL, 10, false, -8081831895045030938),
	('cc623a9b-7e4d-4111-a06c-00000000000b', 11, 'item 11', NULL, '2026-12-24 16:28:36.949256+00', NULL, 11, false, -8674082003478835546),
	('6a99b44c-7e4d-4111-a06c-00000000000c', 12, 'item 12', NULL, '2026-12-24 16:28:36.949256+00', NULL, 12, false, -6737983741998620092),
	('08d12dfd-7e4d-4111-a06c-00000000000d', 13, 'item 13', NULL, '2026-12-24 16:28:36.949256+00', NULL, 13, false, -6845505078621427063),
	('a708a7ae-7e4d-4111-a06c-00000000000e', 14, 'item 14', NULL, '2026-12-24 16:28:36.949256+00', NULL, 14, false, -8985201118296925727),
	('4540215f-7e4d-4111-a06c-00000000000f', 15, 'item 15', NULL, '2026-12-24 16:28:36.949256+00', NULL, 15, false, -9043969016262638604),
	('e3779b10-7e4d-4111-a06c-000000000010', 16, 'item 16', NULL, '2026-12-24 16:28:36.949256+00', NULL, 16, false, 8029741047821643209),
	('81af14c1-7e4d-4111-a06c-000000000011', 17, 'item 17', NULL, '2026-12-24 16:28:36.949256+00', NULL, 17, false, 6412051826607582409),
	('1fe68e72-7e4d-4111-a06c-000000000012', 18, 'item 18', NULL, '2026-12-24 16:28:36.949256+00', NULL, 18, false, 5969217649276195434),
	('be1e0823-7e4d-4111-a06c-000000000013', 19, 'item 19', NULL, '2026-12-24 16:28:36.949256+00', NULL, 19, false, 55725639977104919),
	('5c5581d4-7e4d-4111-a06c-000000000014', 20, 'item 20', NULL, '2026-12-24 16:28:36.949256+00', NULL, 20, false, -8037725520579223766);
INSERT INTO public.numbered_interrupted VALUES
	('9e3779b1-7e4d-4111-a06c-000000000001', 1, 'item 1', NULL, '2026-12-24 16:28:36.994724+00', NULL, 1, false, -546757718542875539),
	('3c6ef362-7e4d-4111-a06c-000000000002', 2, 'item 2', NULL, '2026-12-24 16:28:36.994724+00', NULL, 2, false, 1468977140539222277),
	('daa66d13-7e4d-4111-a06c-000000000003', 3, 'item 3', NULL, '2026-12-24 16:28:36.994724+00', NULL, 3, false, 8137159989594451354),
	('78dde6c4-7e4d-4111-a06c-000000000004', 4, 'item 4', NULL, '2026-12-24 16:28:36.994724+00', NULL, 4, false, -7113492641144467899),
	('17156075-7e4d-4111-a06c-000000000005', 5, 'item 5', NULL, '2026-12-24 16:28:36.994724+00', NULL, 5, false, -7337523356980296278),
	('b54cda26-7e4d-4111-a06c-000000000006', 6, 'item 6', NULL, '2026-12-24 16:28:36.994724+00', NULL, 6, false, 2238565927223767597),
	('538453d7-7e4d-4111-a06c-000000000007', 7, 'item 7', NULL, '2026-12-24 16:28:36.994724+00', NULL, 7, false, 2765350528222294022),
	('f1bbcd88-7e4d-4111-a06c-000000000008', 8, 'item 8', NULL, '2026-12-24 16:28:36.994724+00', NULL, 8, false, -5284770607905289901);
INSERT INTO public.ranges_finished VALUES
	('9e3779b1-7e4d-4111-a06c-000000000001', '2026-03-02 04:50:00+00', 'item 1', NULL, '2026-12-24 16:28:36.656954+00', NULL, 17724270000000000, false, -8608662755146478921),
	('3c6ef362-7e4d-4111-a06c-000000000002', '2026-03-02 05:00:00+00', 'item 2', NULL, '2026-12-24 16:28:36.656954+00', NULL, 17724276000000000, false, -1717665959973872434),
	('daa66d13-7e4d-4111-a06c-000000000003', '2026-03-02 05:10:00+00', 'item 3', NULL, '2026-12-24 16:28:36.656954+00', NULL, 17724282000000000, false, 3847882315060347043),
	('78dde6c4-7e4d-4111-a06c-000000000004', '2026-03-02 05:20:00+00', 'item 4', NULL, '2026-12-24 16:28:36.656954+00', NULL, 17724288000000000, false, -3089253929301035545),
	('cc623a9b-7e4d-4111-a06c-00000000000b', '2026-03-02 06:30:00+00', 'item 11', NULL, '2026-12-24 16:28:36.656954+00', NULL, 17724330000000000, false, 5170855225317530839),
	('6a99b44c-7e4d-4111-a06c-00000000000c', '2026-03-02 06:40:00+00', 'item 12', NULL, '2026-12-24 16:28:36.656954+00', NULL, 17724336000000000, false, -6122486809867043377),
	('08d12dfd-7e4d-4111-a06c-00000000000d', '2026-03-02 06:50:00+00', 'item 13', NULL, '2026-12-24 16:28:36.656954+00', NULL, 17724342000000000, false, 2853403464840074208),
	('a708a7ae-7e4d-4111-a06c-00000000000e', '2026-03-02 07:00:00+00', 'item 14', NULL, '2026-12-24 16:28:36.656954+00', NULL, 17724348000000000, false, 2733557433183477321),
	('17156075-7e4d-4111-a06c-000000000005', '2026-03-02 05:30:00+00', 'item 5', NULL, '2026-12-24 16:28:36.656954+00', NULL, 17724294000000000, false, -111345432781456646),
	('b54cda26-7e4d-4111-a06c-000000000006', '2026-03-02 05:40:00+00', 'item 6', NULL, '2026-12-24 16:28:36.656954+00', NULL, 17724300000000000, false, -7824128604263820282),
	('538453d7-7e4d-4111-a06c-000000000007', '2026-03-02 05:50:00+00', 'item 7', NULL, '2026-12-24 16:28:36.656954+00', NULL, 17724306000000000, false, 2795296832538556377),
	('f1bbcd88-7e4d-4111-a06c-000000000008', '2026-03-02 06:00:00+00', 'item 8', NULL, '2026-12-24 16:28:36.656954+00', NULL, 17724312000000000, false, 8804917855583842735),
	('4540215f-7e4d-4111-a06c-00000000000f', '2026-03-02 07:10:00+00', 'item 15', NULL, '2026-12-24 16:28:36.656954+00', NULL, 17724354000000000, false, -6736234404594114738),
	('e3779b10-7e4d-4111-a06c-000000000010', '2026-03-02 07:20:00+00', 'item 16', NULL, '2026-12-24 16:28:36.656954+00', NULL, 17724360000000000, false, 1279503166329086258),
	('81af14c1-7e4d-4111-a06c-000000000011', '2026-03-02 07:30:00+00', 'item 17', NULL, '2026-12-24 16:28:36.656954+00', NULL, 17724366000000000, false, 1768771043207913240),
	('1fe68e72-7e4d-4111-a06c-000000000012', '2026-03-02 07:40:00+00', 'item 18', NULL, '2026-12-24 16:28:36.656954+00', NULL, 17724372000000000, false, 657444478805410443),
	('8ff34739-7e4d-4111-a06c-000000000009', '2026-03-02 06:10:00+00', 'item 9', NULL, '2026-12-24 16:28:36.656954+00', NULL, 17724318000000000, false, 6269184879917820179),
	('2e2ac0ea-7e4d-4111-a06c-00000000000a', '2026-03-02 06:20:00+00', 'item 10', NULL, '2026-12-24 16:28:36.656954+00', NULL, 17724324000000000, false, -2410640476493453353),
	('be1e0823-7e4d-4111-a06c-000000000013', '2026-03-02 07:50:00+00', 'item 19', NULL, '2026-12-24 16:28:36.656954+00', NULL, 17724378000000000, false, 3812860809653586648),
	('5c5581d4-7e4d-4111-a06c-000000000014', '2026-03-02 08:00:00+00', 'item 20', NULL, '2026-12-24 16:28:36.656954+00', NULL, 17724384000000000, false, 8018785495592257034);
INSERT INTO public.ranges_interrupted VALUES
	('9e3779b1-7e4d-4111-a06c-000000000001', '2026-03-02 04:50:00+00', 'item 1', NULL, '2026-12-24 16:28:36.712784+00', NULL, 17724270000000000, false, -8608662755146478921),
	('3c6ef362-7e4d-4111-a06c-000000000002', '2026-03-02 05:00:00+00', 'item 2', NULL, '2026-12-24 16:28:36.712784+00', NULL, 17724276000000000, false, -1717665959973872434),
	('daa66d13-7e4d-4111-a06c-000000000003', '2026-03-02 05:10:00+00', 'item 3', NULL, '2026-12-24 16:28:36.712784+00', NULL, 17724282000000000, false, 3847882315060347043),
	('78dde6c4-7e4d-4111-a06c-000000000004', '2026-03-02 05:20:00+00', 'item 4', NULL, '2026-12-24 16:28:36.712784+00', NULL, 17724288000000000, false, -3089253929301035545);
INSERT INTO public.search_finished VALUES
	('search_finished', 'f', '2026-03-02 09:06:00+00', '{"v": "f", "id": "f", "ts_utc": "2026-03-02T09:06:00.000Z"}', 'f', NULL, '2026-12-24 16:28:37.441416+00', NULL, 17724423600000000, false, 1241749477716048908),
	('search_finished', 'e', '2026-03-02 09:05:00+00', '{"v": "e", "id": "e", "ts_utc": "2026-03-02T09:05:00.000Z"}', 'e', NULL, '2026-12-24 16:28:37.441416+00', NULL, 17724423000000000, false, -8779692380856703428),
	('search_finished', 'd', '2026-03-02 09:04:00+00', '{"v": "d", "id": "d", "ts_utc": "2026-03-02T09:04:00.000Z"}', 'd', NULL, '2026-12-24 16:28:37.441416+00', NULL, 17724422400000000, false, 999353879716086013),
	('search_finished', 'c', '2026-03-02 09:03:00+00', '{"v": "c", "id": "c", "ts_utc": "2026-03-02T09:03:00.000Z"}', 'c', NULL, '2026-12-24 16:28:37.441416+00', NULL, 17724421800000000, false, 3171037520528146842),
	('search_finished', 'b', '2026-03-02 09:02:00+00', '{"v": "b", "id": "b", "ts_utc": "2026-03-02T09:02:00.000Z"}', 'b', NULL, '2026-12-24 16:28:37.441416+00', NULL, 17724421200000000, false, -3949151736995082015),
	('search_finished', 'a', '2026-03-02 09:01:00+00', '{"v": "a", "id": "a", "ts_utc": "2026-03-02T09:01:00.000Z"}', 'a', NULL, '2026-12-24 16:28:37.441416+00', NULL, 17724420600000000, false, -4367837540320350595);
INSERT INTO public.search_interrupted VALUES
	('search_interrupted', 'f', '2026-03-02 09:06:00+00', '{"v": "f", "id": "f", "ts_utc": "2026-03-02T09:06:00.000Z"}', 'f', NULL, '2026-12-24 16:28:37.492493+00', NULL, 17724423600000000, false, -7802768135024354423),
	('search_interrupted', 'e', '2026-03-02 09:05:00+00', '{"v": "e", "id": "e", "ts_utc": "2026-03-02T09:05:00.000Z"}', 'e', NULL, '2026-12-24 16:28:37.492493+00', NULL, 17724423000000000, false, -5914542681519651190),
	('search_interrupted', 'd', '2026-03-02 09:04:00+00', '{"v": "d", "id": "d", "ts_utc": "2026-03-02T09:04:00.000Z"}', 'd', NULL, '2026-12-24 16:28:37.492493+00', NULL, 17724422400000000, false, 3110892267815976506),
	('search_interrupted', 'c', '2026-03-02 09:03:00+00', '{"v": "c", "id": "c", "ts_utc": "2026-03-02T09:03:00.000Z"}', 'c', NULL, '2026-12-24 16:28:37.492493+00', NULL, 17724421800000000, false, 6698244873600961946);
INSERT INTO public.sequence_finished VALUES
	('items', 'a', '2026-03-02 09:01:00+00', '{"v": "a", "id": "a"}', 'a', NULL, '2026-12-24 16:28:37.244465+00', NULL, NULL, false, -4991320889867350115),
	('items', 'b', '2026-03-02 09:02:00+00', '{"v": "b", "id": "b"}', 'b', NULL, '2026-12-24 16:28:37.244465+00', NULL, NULL, false, -7645202697516903072),
	('items', 'c', '2026-03-02 09:03:00+00', '{"v": "c", "id": "c"}', 'c', NULL, '2026-12-24 16:28:37.244465+00', NULL, NULL, false, -87660817514526096),
	('items', 'd', '2026-03-02 09:04:00+00', '{"v": "d", "id": "d"}', 'd', NULL, '2026-12-24 16:28:37.244465+00', NULL, NULL, false, -1923156457231420455),
	('items', 'e', '2026-03-02 09:05:00+00', '{"v": "e", "id": "e"}', 'e', NULL, '2026-12-24 16:28:37.244465+00', NULL, NULL, false, -8646588795311264399),
	('items', 'f', '2026-03-02 09:06:00+00', '{"v": "f", "id": "f"}', 'f', NULL, '2026-12-24 16:28:37.244465+00', NULL, NULL, false, -9112010526201775);
INSERT INTO public.sequence_interrupted VALUES
	('items', 'a', '2026-03-02 09:01:00+00', '{"v": "a", "id": "a"}', 'a', NULL, '2026-12-24 16:28:37.289876+00', NULL, NULL, false, -4991320889867350115),
	('items', 'b', '2026-03-02 09:02:00+00', '{"v": "b", "id": "b"}', 'b', NULL, '2026-12-24 16:28:37.289876+00', NULL, NULL, false, -7645202697516903072);
INSERT INTO public.tidemark_changes VALUES
	('everything', 1, 'everything', '9e3779b1-7e4d-4111-a06c-000000000001', 'upsert', '{"id":"9e3779b1-7e4d-4111-a06c-000000000001","aggregate_last_update_time_utc":"2026-03-02T00:00:00.000000Z","name":"item\t1","stock":1,"price_value":12.50,"price_currency":"EUR","title":{"BG":"болт","EN":"bolt"},"due":"2026-04-01","weight":0.25,"active":true,"_extra":null,"everything_lines":[{"_parent_id":"9e3779b1-7e4d-4111-a06c-000000000001","id":"6be302d5-7e4d-4111-a06c-000000000065","note":"first","_extra":null},{"_parent_id":"9e3779b1-7e4d-4111-a06c-000000000001","id":"398e8bf9-7e4d-4111-a06c-0000000000c9","note":null,"_extra":null}]}', '2026-12-24 16:28:36.159409+00'),
	('everything', 2, 'everything', '3c6ef362-7e4d-4111-a06c-000000000002', 'upsert', '{"id":"3c6ef362-7e4d-4111-a06c-000000000002","aggregate_last_update_time_utc":"2026-03-02T01:00:00.000000Z","name":"item\t2","stock":2,"price_value":12.50,"price_currency":"EUR","title":{"BG":"болт","EN":"bolt"},"due":"2026-04-01","weight":0.25,"active":true,"_extra":null,"everything_lines":[{"_parent_id":"3c6ef362-7e4d-4111-a06c-000000000002","id":"0a1a7c86-7e4d-4111-a06c-000000000066","note":"first","_extra":null},{"_parent_id":"3c6ef362-7e4d-4111-a06c-000000000002","id":"d7c605aa-7e4d-4111-a06c-0000000000ca","note":null,"_extra":null}]}', '2026-12-24 16:28:36.159409+00'),
	('everything', 3, 'everything', 'daa66d13-7e4d-4111-a06c-000000000003', 'upsert', '{"id":"daa66d13-7e4d-4111-a06c-000000000003","aggregate_last_update_time_utc":"2026-03-02T02:00:00.000000Z","name":"item\t3","stock":3,"price_value":12.50,"price_currency":"EUR","title":{"BG":"болт","EN":"bolt"},"due":"2026-04-01","weight":0.25,"active":true,"_extra":null,"everything_lines":[{"_parent_id":"daa66d13-7e4d-4111-a06c-000000000003","id":"a851f637-7e4d-4111-a06c-000000000067","note":"first","_extra":null},{"_parent_id":"daa66d13-7e4d-4111-a06c-000000000003","id":"75fd7f5b-7e4d-4111-a06c-0000000000cb","note":null,"_extra":null}]}', '2026-12-24 16:28:36.159409+00'),
	('everything', 4, 'everything', '78dde6c4-7e4d-4111-a06c-000000000004', 'upsert', '{"id":"78dde6c4-7e4d-4111-a06c-000000000004","aggregate_last_update_time_utc":"2026-03-02T03:00:00.000000Z","name":"item\t4","stock":4,"price_value":12.50,"price_currency":"EUR","title":{"BG":"болт","EN":"bolt"},"due":"2026-04-01","weight":0.25,"active":true,"_extra":null,"everything_lines":[{"_parent_id":"78dde6c4-7e4d-4111-a06c-000000000004","id":"46896fe8-7e4d-4111-a06c-000000000068","note":"first","_extra":null},{"_parent_id":"78dde6c4-7e4d-4111-a06c-000000000004","id":"1434f90c-7e4d-4111-a06c-0000000000cc","note":null,"_extra":null}]}', '2026-12-24 16:28:36.159409+00'),
	('everything', 5, 'everything', '3c6ef362-7e4d-4111-a06c-000000000002', 'delete', NULL, '2026-12-24 16:28:36.213997+00'),
	('everything', 6, 'everything', 'b54cda26-7e4d-4111-a06c-000000000006', 'upsert', '{"id":"b54cda26-7e4d-4111-a06c-000000000006","aggregate_last_update_time_utc":"2026-03-02T08:59:00.000000Z","name":"newest","stock":null,"price_value":null,"price_currency":null,"title":null,"due":null,"weight":null,"active":true,"_extra":null,"everything_lines":[]}', '2026-12-24 16:28:36.268309+00');
INSERT INTO public.tidemark_jobs VALUES
	('erpnet_finished', '{"definition":{"columns":"74234e98afe7498f","entity":"fb8e7a1a3cb7b25d","exclude":"e3b0c44298fc1c14","expand":"e3b0c44298fc1c14","filter":"e3b0c44298fc1c14","key":"e3b0c44298fc1c14","mask":"e3b0c44298fc1c14","mask_key":"e3b0c44298fc1c14","query":"9b34a2268de27011","scope":"e3b0c44298fc1c14","select":"e3b0c44298fc1c14","table":"b27edf3702698282","timezone":"e3b0c44298fc1c14","types":"e3b0c44298fc1c14","url":"c232d04c196d0ba5","watermark":"ff5d0741b4c48914"},"mark":{"stamp":{"value":17724384000000000,"valid":true},"moved_at":"2026-03-02T09:00:00.000165921Z","closed":false},"watermark":"2026-03-02T08:00:00Z","witness":{"key":"5c5581d4-7e4d-4111-a06c-000000000014","stamp":{"value":17724384000000000,"valid":true}},"keeps_witness":true,"delete_search":{"at":"2026-03-02T09:00:00Z"},"asks_for_all_columns":true}', '2026-03-02T08:00:00Z', '2026-12-24 16:28:36.549814+00', NULL, NULL, 0, 0, 1, NULL),
	('delta_interrupted', '{"definition":{"columns":"74234e98afe7498f","entity":"fb8e7a1a3cb7b25d","exclude":"e3b0c44298fc1c14","expand":"e3b0c44298fc1c14","filter":"e3b0c44298fc1c14","key":"e3b0c44298fc1c14","mask":"e3b0c44298fc1c14","mask_key":"e3b0c44298fc1c14","query":"e3b0c44298fc1c14","scope":"e3b0c44298fc1c14","select":"e3b0c44298fc1c14","table":"1262c616c8d036db","timezone":"e3b0c44298fc1c14","types":"e3b0c44298fc1c14","url":"c232d04c196d0ba5","watermark":"4f4a9410ffcdf895"},"mark":{"stamp":{"value":0,"valid":false},"moved_at":"0001-01-01T00:00:00Z","closed":false},"watermark":null,"asks_for_all_columns":true,"pass":{"id":16,"kind":"run, pages of 4 ","started_at":"2026-12-24T16:28:36.891332797Z","since":{"value":0,"valid":false},"position":"{\"legs\":[{\"link\":\"http://source.test/api/domain/odata/Items?%24skiptoken=after%20f1bbcd88-7e4d-4111-a06c-000000000008\\u0026from=20\",\"count\":-1,\"got\":8,\"pages\":2}],\"start\":\"2026-03-02T09:00:00.00320919Z\",\"ceiling\":{\"value\":0,\"valid\":false},\"total\":0,\"mode\":\"link\",\"whole\":true}","tracked":false,"read":{"began":"2026-03-02T09:00:00Z","ended":"2026-03-02T09:00:00.000112671Z","ceiling":{"value":0,"valid":false},"highest":{"value":0,"valid":false},"large":true},"newest":{"key":"f1bbcd88-7e4d-4111-a06c-000000000008","stamp":{"value":0,"valid":false}},"last":{"key":"f1bbcd88-7e4d-4111-a06c-000000000008","hash":-8234875083303936101},"pages":2,"records":8,"rejected":0}}', NULL, NULL, 'delta_interrupted: page 3: 403 Forbidden; check that the credentials have the right to read this', NULL, 0, 0, 1, NULL),
	('everything', '{"definition":{"columns":"74234e98afe7498f","entity":"fb8e7a1a3cb7b25d","exclude":"e3b0c44298fc1c14","expand":"3b26a5427458edd2","filter":"6a060f816c641e95","key":"e3b0c44298fc1c14","mask":"e3b0c44298fc1c14","mask_key":"e3b0c44298fc1c14","query":"e3b0c44298fc1c14","scope":"e3b0c44298fc1c14","select":"37a8eec1ce19687d","table":"a0a44ed8cfc32b7e","timezone":"e3b0c44298fc1c14","types":"e3b0c44298fc1c14","url":"c232d04c196d0ba5","watermark":"ff5d0741b4c48914"},"mark":{"stamp":{"value":17724419400000000,"valid":true},"moved_at":"2026-03-02T09:00:00.000216676Z","closed":false},"watermark":"2026-03-02T08:59:00Z","witness":{"key":"b54cda26-7e4d-4111-a06c-000000000006","stamp":{"value":17724419400000000,"valid":true}},"keeps_witness":true,"delete_search":{"at":"2026-03-02T09:00:00Z","owed":true},"asks_for_all_columns":true}', '2026-03-02T08:59:00Z', '2026-12-24 16:28:36.266937+00', NULL, 0, 6, 0, 3, NULL),
	('closed_window', '{"definition":{"columns":"74234e98afe7498f","entity":"fb8e7a1a3cb7b25d","exclude":"e3b0c44298fc1c14","expand":"e3b0c44298fc1c14","filter":"e3b0c44298fc1c14","key":"e3b0c44298fc1c14","mask":"e3b0c44298fc1c14","mask_key":"e3b0c44298fc1c14","query":"e3b0c44298fc1c14","scope":"e3b0c44298fc1c14","select":"e3b0c44298fc1c14","table":"6c511282802c2cd3","timezone":"e3b0c44298fc1c14","types":"e3b0c44298fc1c14","url":"c232d04c196d0ba5","watermark":"ff5d0741b4c48914"},"mark":{"stamp":{"value":17724420000000000,"valid":true},"moved_at":"2026-03-02T09:10:00.000131056Z","closed":true},"watermark":"2026-03-02T09:00:00Z","witness":{"key":"6a99b44c-7e4d-4111-a06c-00000000000c","stamp":{"value":17724420000000000,"valid":true}},"keeps_witness":true,"delete_search":{"at":"2026-03-02T09:10:00Z","owed":true},"asks_for_all_columns":true}', '2026-03-02T09:00:00Z', '2026-12-24 16:28:36.361388+00', NULL, NULL, 0, 0, 2, NULL),
	('interrupted_resync', '{"definition":{"columns":"74234e98afe7498f","entity":"fb8e7a1a3cb7b25d","exclude":"e3b0c44298fc1c14","expand":"e3b0c44298fc1c14","filter":"e3b0c44298fc1c14","key":"e3b0c44298fc1c14","mask":"e3b0c44298fc1c14","mask_key":"e3b0c44298fc1c14","query":"e3b0c44298fc1c14","scope":"e3b0c44298fc1c14","select":"e3b0c44298fc1c14","table":"2f5c5e8b05603daa","timezone":"e3b0c44298fc1c14","types":"e3b0c44298fc1c14","url":"c232d04c196d0ba5","watermark":"ff5d0741b4c48914"},"mark":{"stamp":{"value":17724384000000000,"valid":true},"moved_at":"2026-03-02T09:00:00.000459892Z","closed":false},"watermark":"2026-03-02T08:00:00Z","witness":{"key":"4540215f-7e4d-4111-a06c-00000000000f","stamp":{"value":17724384000000000,"valid":true}},"keeps_witness":true,"delete_search":{"at":"2026-03-02T09:00:00Z"},"asks_for_all_columns":true,"pass":{"id":7,"kind":"resync, pages of 10 ","started_at":"2026-12-24T16:28:36.460048167Z","since":{"value":0,"valid":false},"position":"{\"legs\":[{\"link\":\"http://source.test/api/domain/odata/Items?%24count=true\\u0026%24select=default%2CId%2CAggregateLastUpdateTimeUtc\\u0026%24skiptoken=after%20cc623a9b-7e4d-4111-a06c-00000000000b\\u0026%24top=10\",\"count\":14,\"got\":10,\"pages\":1}],\"start\":\"2026-03-02T09:00:00.004598065Z\",\"ceiling\":{\"value\":0,\"valid\":false},\"total\":14,\"mode\":\"link\",\"whole\":true}","tracked":true,"read":{"began":"2026-03-02T09:00:00Z","ended":"2026-03-02T09:00:00.000786375Z","ceiling":{"value":0,"valid":false},"highest":{"value":17724360000000000,"valid":true},"large":false},"newest":{"key":"cc623a9b-7e4d-4111-a06c-00000000000b","stamp":{"value":17724360000000000,"valid":true}},"last":{"key":"cc623a9b-7e4d-4111-a06c-00000000000b","hash":2329057040752660574},"had_stamps":true,"pages":1,"records":10,"rejected":0}}', '2026-03-02T08:00:00Z', '2026-12-24 16:28:36.409431+00', 'interrupted_resync: page 2: 403 Forbidden; check that the credentials have the right to read this', NULL, 0, 0, 2, NULL),
	('ranges_finished', '{"definition":{"columns":"74234e98afe7498f","entity":"fb8e7a1a3cb7b25d","exclude":"e3b0c44298fc1c14","expand":"e3b0c44298fc1c14","filter":"e3b0c44298fc1c14","key":"e3b0c44298fc1c14","mask":"e3b0c44298fc1c14","mask_key":"e3b0c44298fc1c14","query":"e3b0c44298fc1c14","scope":"e3b0c44298fc1c14","select":"e3b0c44298fc1c14","table":"a37498f13b69c97e","timezone":"e3b0c44298fc1c14","types":"e3b0c44298fc1c14","url":"c232d04c196d0ba5","watermark":"e05a74591a13898e"},"mark":{"stamp":{"value":17724384000000000,"valid":true},"moved_at":"2026-03-02T09:00:00.000109626Z","closed":false},"watermark":"2026-03-02T08:00:00Z","witness":{"key":"5c5581d4-7e4d-4111-a06c-000000000014","stamp":{"value":17724384000000000,"valid":true}},"keeps_witness":true,"delete_search":{"at":"2026-03-02T09:00:00Z"},"asks_for_all_columns":true}', '2026-03-02T08:00:00Z', '2026-12-24 16:28:36.64648+00', NULL, NULL, 0, 0, 1, NULL),
	('tombstone', '{"definition":{"columns":"006e5ecc44037552","entity":"850200b8aacc3ff4","exclude":"e3b0c44298fc1c14","expand":"e3b0c44298fc1c14","filter":"e3b0c44298fc1c14","key":"e3b0c44298fc1c14","mask":"e3b0c44298fc1c14","mask_key":"e3b0c44298fc1c14","query":"e3b0c44298fc1c14","scope":"e3b0c44298fc1c14","select":"e3b0c44298fc1c14","table":"9be4d820aca910ba","timezone":"e3b0c44298fc1c14","types":"e3b0c44298fc1c14","url":"e81e3e9ec84ec6ad","watermark":"ff5d0741b4c48914"},"mark":{"stamp":{"value":17724421790000000,"valid":true},"moved_at":"2026-03-02T09:03:00.000141966Z","closed":false},"cursor":"{\"cursor\":\"0+changes/=3\"}","watermark":"2026-03-02T09:02:59Z","witness":{"key":"items\tb","stamp":{"value":17724421200000000,"valid":true}},"keeps_witness":true,"delete_search":{"at":"2026-03-02T09:02:59Z"},"asks_for_all_columns":true}', '2026-03-02T09:02:59Z', '2026-12-24 16:28:36.501876+00', NULL, NULL, 0, 0, 1, NULL),
	('erpnet_interrupted', '{"definition":{"columns":"74234e98afe7498f","entity":"fb8e7a1a3cb7b25d","exclude":"e3b0c44298fc1c14","expand":"e3b0c44298fc1c14","filter":"e3b0c44298fc1c14","key":"e3b0c44298fc1c14","mask":"e3b0c44298fc1c14","mask_key":"e3b0c44298fc1c14","query":"9b34a2268de27011","scope":"e3b0c44298fc1c14","select":"e3b0c44298fc1c14","table":"71a8ea4ff6db4dee","timezone":"e3b0c44298fc1c14","types":"e3b0c44298fc1c14","url":"c232d04c196d0ba5","watermark":"ff5d0741b4c48914"},"mark":{"stamp":{"value":0,"valid":false},"moved_at":"0001-01-01T00:00:00Z","closed":false},"watermark":null,"asks_for_all_columns":true,"pass":{"id":10,"kind":"run, pages of 4 ","started_at":"2026-12-24T16:28:36.601258769Z","since":{"value":0,"valid":false},"position":"{\"legs\":[{\"link\":\"http://source.test/api/domain/odata/Items?%24count=true\\u0026%24select=default%2CId%2CAggregateLastUpdateTimeUtc\\u0026%24skiptoken=after%20f1bbcd88-7e4d-4111-a06c-000000000008\\u0026%24top=4\\u0026api_key={{#fd5188}}\",\"count\":20,\"got\":8,\"pages\":2}],\"start\":\"2026-03-02T09:00:00.005126376Z\",\"ceiling\":{\"value\":0,\"valid\":false},\"total\":20,\"mode\":\"link\",\"whole\":true}","tracked":false,"read":{"began":"2026-03-02T09:00:00Z","ended":"2026-03-02T09:00:00.000198323Z","ceiling":{"value":0,"valid":false},"highest":{"value":17724312000000000,"valid":true},"large":true},"newest":{"key":"f1bbcd88-7e4d-4111-a06c-000000000008","stamp":{"value":17724312000000000,"valid":true}},"last":{"key":"f1bbcd88-7e4d-4111-a06c-000000000008","hash":8804917855583842735},"had_stamps":true,"pages":2,"records":8,"rejected":0}}', NULL, NULL, 'erpnet_interrupted: page 3: 403 Forbidden; check that the credentials have the right to read this', NULL, 0, 0, 1, NULL),
	('delta_finished', '{"definition":{"columns":"74234e98afe7498f","entity":"fb8e7a1a3cb7b25d","exclude":"e3b0c44298fc1c14","expand":"e3b0c44298fc1c14","filter":"e3b0c44298fc1c14","key":"e3b0c44298fc1c14","mask":"e3b0c44298fc1c14","mask_key":"e3b0c44298fc1c14","query":"e3b0c44298fc1c14","scope":"e3b0c44298fc1c14","select":"e3b0c44298fc1c14","table":"5b0088ba3cc454ef","timezone":"e3b0c44298fc1c14","types":"e3b0c44298fc1c14","url":"c232d04c196d0ba5","watermark":"4f4a9410ffcdf895"},"mark":{"stamp":{"value":0,"valid":false},"moved_at":"0001-01-01T00:00:00Z","closed":false},"cursor":"http://source.test/api/domain/odata/Items?%24deltatoken=20","watermark":null,"witness":{"key":"5c5581d4-7e4d-4111-a06c-000000000014","stamp":{"value":0,"valid":false}},"keeps_witness":true,"delete_search":{"at":"2026-03-02T09:00:00Z"},"asks_for_all_columns":true}', NULL, '2026-12-24 16:28:36.845668+00', NULL, NULL, 0, 0, 1, NULL),
	('ranges_interrupted', '{"definition":{"columns":"74234e98afe7498f","entity":"fb8e7a1a3cb7b25d","exclude":"e3b0c44298fc1c14","expand":"e3b0c44298fc1c14","filter":"e3b0c44298fc1c14","key":"e3b0c44298fc1c14","mask":"e3b0c44298fc1c14","mask_key":"e3b0c44298fc1c14","query":"e3b0c44298fc1c14","scope":"e3b0c44298fc1c14","select":"e3b0c44298fc1c14","table":"8d06e94fe4927d1b","timezone":"e3b0c44298fc1c14","types":"e3b0c44298fc1c14","url":"c232d04c196d0ba5","watermark":"e05a74591a13898e"},"mark":{"stamp":{"value":0,"valid":false},"moved_at":"0001-01-01T00:00:00Z","closed":false},"watermark":null,"asks_for_all_columns":true,"pass":{"id":12,"kind":"run, pages of 4 ","started_at":"2026-12-24T16:28:36.702526182Z","since":{"value":0,"valid":false},"position":"{\"legs\":[{\"range\":[\"\",\"ModifiedAt lt 2026-03-02T06:30:00Z\"],\"link\":\"http://source.test/api/domain/odata/Items?%24count=true\\u0026%24filter=ModifiedAt%20lt%202026-03-02T06%3A30%3A00Z\\u0026%24skiptoken=after%2078dde6c4-7e4d-4111-a06c-000000000004\",\"count\":10,\"got\":4,\"pages\":1},{\"range\":[\"ModifiedAt ge 2026-03-02T06:30:00Z\",\"\"],\"count\":0,\"got\":0,\"pages\":0},{\"range\":[\"ModifiedAt eq null\"],\"count\":0,\"got\":0,\"pages\":1,\"done\":true}],\"start\":\"2026-03-02T09:00:00.005242905Z\",\"ceiling\":{\"value\":0,\"valid\":false},\"total\":20,\"whole\":true}","tracked":false,"read":{"began":"2026-03-02T09:00:00Z","ended":"2026-03-02T09:00:00.000241894Z","ceiling":{"value":0,"valid":false},"highest":{"value":17724288000000000,"valid":true},"large":false},"newest":{"key":"78dde6c4-7e4d-4111-a06c-000000000004","stamp":{"value":17724288000000000,"valid":true}},"last":{"key":"78dde6c4-7e4d-4111-a06c-000000000004","hash":-3089253929301035545},"had_stamps":true,"pages":1,"records":4,"rejected":0}}', NULL, NULL, 'ranges_interrupted: page 2: 403 Forbidden; check that the credentials have the right to read this', NULL, 0, 0, 1, NULL),
	('by_key_finished', '{"definition":{"columns":"74234e98afe7498f","entity":"fb8e7a1a3cb7b25d","exclude":"e3b0c44298fc1c14","expand":"e3b0c44298fc1c14","filter":"e3b0c44298fc1c14","key":"e3b0c44298fc1c14","mask":"e3b0c44298fc1c14","mask_key":"e3b0c44298fc1c14","query":"e3b0c44298fc1c14","scope":"e3b0c44298fc1c14","select":"e3b0c44298fc1c14","table":"896c27f5a6ed6f9b","timezone":"e3b0c44298fc1c14","types":"e3b0c44298fc1c14","url":"c232d04c196d0ba5","watermark":"e05a74591a13898e"},"mark":{"stamp":{"value":17724384000000000,"valid":true},"moved_at":"2026-03-02T09:00:00.000082615Z","closed":false},"watermark":"2026-03-02T08:00:00Z","witness":{"key":"5c5581d4-7e4d-4111-a06c-000000000014","stamp":{"value":17724384000000000,"valid":true}},"keeps_witness":true,"delete_search":{"at":"2026-03-02T09:00:00Z"},"asks_for_all_columns":true}', '2026-03-02T08:00:00Z', '2026-12-24 16:28:36.751828+00', NULL, NULL, 0, 0, 1, NULL),
	('by_key_interrupted', '{"definition":{"columns":"74234e98afe7498f","entity":"fb8e7a1a3cb7b25d","exclude":"e3b0c44298fc1c14","expand":"e3b0c44298fc1c14","filter":"e3b0c44298fc1c14","key":"e3b0c44298fc1c14","mask":"e3b0c44298fc1c14","mask_key":"e3b0c44298fc1c14","query":"e3b0c44298fc1c14","scope":"e3b0c44298fc1c14","select":"e3b0c44298fc1c14","table":"a0bfff5ec10c2dd5","timezone":"e3b0c44298fc1c14","types":"e3b0c44298fc1c14","url":"c232d04c196d0ba5","watermark":"e05a74591a13898e"},"mark":{"stamp":{"value":0,"valid":false},"moved_at":"0001-01-01T00:00:00Z","closed":false},"watermark":null,"asks_for_all_columns":true,"pass":{"id":14,"kind":"run, pages of 4 ","started_at":"2026-12-24T16:28:36.799597805Z","since":{"value":0,"valid":false},"position":"{\"legs\":[{\"after\":[\"guid''f1bbcd88-7e4d-4111-a06c-000000000008''\"],\"count\":20,\"got\":8,\"pages\":2}],\"start\":\"2026-03-02T09:00:00.000231775Z\",\"ceiling\":{\"value\":0,\"valid\":false},\"total\":20,\"mode\":\"key\",\"whole\":true}","tracked":false,"read":{"began":"2026-03-02T09:00:00Z","ended":"2026-03-02T09:00:00.000145473Z","ceiling":{"value":0,"valid":false},"highest":{"value":17724312000000000,"valid":true},"large":true},"newest":{"key":"f1bbcd88-7e4d-4111-a06c-000000000008","stamp":{"value":17724312000000000,"valid":true}},"last":{"key":"f1bbcd88-7e4d-4111-a06c-000000000008","hash":8804917855583842735},"had_stamps":true,"pages":2,"records":8,"rejected":0}}', NULL, NULL, 'by_key_interrupted: page 3: 403 Forbidden; check that the credentials have the right to read this', NULL, 0, 0, 1, NULL),
	('numbered_finished', '{"definition":{"columns":"74234e98afe7498f","entity":"fb8e7a1a3cb7b25d","exclude":"e3b0c44298fc1c14","expand":"e3b0c44298fc1c14","filter":"e3b0c44298fc1c14","key":"e3b0c44298fc1c14","mask":"e3b0c44298fc1c14","mask_key":"e3b0c44298fc1c14","query":"e3b0c44298fc1c14","scope":"e3b0c44298fc1c14","select":"e3b0c44298fc1c14","table":"2dc499d83326cc50","timezone":"e3b0c44298fc1c14","types":"e3b0c44298fc1c14","url":"c232d04c196d0ba5","watermark":"dd167905de0defca"},"mark":{"stamp":{"value":20,"valid":true},"moved_at":"2026-03-02T09:00:00.000115767Z","closed":false},"watermark":"20","witness":{"key":"5c5581d4-7e4d-4111-a06c-000000000014","stamp":{"value":20,"valid":true}},"keeps_witness":true,"delete_search":{"at":"2026-03-02T09:00:00Z"},"asks_for_all_columns":true}', '20', '2026-12-24 16:28:36.938112+00', NULL, NULL, 0, 0, 1, NULL),
	('numbered_interrupted', '{"definition":{"columns":"74234e98afe7498f","entity":"fb8e7a1a3cb7b25d","exclude":"e3b0c44298fc1c14","expand":"e3b0c44298fc1c14","filter":"e3b0c44298fc1c14","key":"e3b0c44298fc1c14","mask":"e3b0c44298fc1c14","mask_key":"e3b0c44298fc1c14","query":"e3b0c44298fc1c14","scope":"e3b0c44298fc1c14","select":"e3b0c44298fc1c14","table":"0313624eadeb3d01","timezone":"e3b0c44298fc1c14","types":"e3b0c44298fc1c14","url":"c232d04c196d0ba5","watermark":"dd167905de0defca"},"mark":{"stamp":{"value":0,"valid":false},"moved_at":"0001-01-01T00:00:00Z","closed":false},"watermark":null,"asks_for_all_columns":true,"pass":{"id":18,"kind":"run, pages of 4 ","started_at":"2026-12-24T16:28:36.987409523Z","since":{"value":0,"valid":false},"position":"{\"legs\":[{\"link\":\"http://source.test/api/domain/odata/Items?%24count=true\\u0026%24skiptoken=after%20f1bbcd88-7e4d-4111-a06c-000000000008\",\"count\":20,\"got\":8,\"pages\":2}],\"start\":\"2026-03-02T09:00:00.004198106Z\",\"ceiling\":{\"value\":20,\"valid\":true},\"total\":20,\"whole\":true}","tracked":false,"read":{"began":"2026-03-02T09:00:00Z","ended":"2026-03-02T09:00:00.000132539Z","ceiling":{"value":20,"valid":true},"highest":{"value":8,"valid":true},"large":true},"newest":{"key":"f1bbcd88-7e4d-4111-a06c-000000000008","stamp":{"value":8,"valid":true}},"last":{"key":"f1bbcd88-7e4d-4111-a06c-000000000008","hash":-5284770607905289901},"had_stamps":true,"pages":2,"records":8,"rejected":0}}', NULL, NULL, 'numbered_interrupted: page 3: 403 Forbidden; check that the credentials have the right to read this', NULL, 0, 0, 1, NULL),
	('list_interrupted', '{"definition":{"columns":"006e5ecc44037552","entity":"babb4e95c7010c6a","exclude":"e3b0c44298fc1c14","expand":"e3b0c44298fc1c14","filter":"e3b0c44298fc1c14","key":"e3b0c44298fc1c14","mask":"e3b0c44298fc1c14","mask_key":"e3b0c44298fc1c14","query":"e3b0c44298fc1c14","scope":"e3b0c44298fc1c14","select":"e3b0c44298fc1c14","table":"a8775f97407f793f","timezone":"e3b0c44298fc1c14","types":"e3b0c44298fc1c14","url":"e81e3e9ec84ec6ad","watermark":"ff5d0741b4c48914"},"mark":{"stamp":{"value":0,"valid":false},"moved_at":"0001-01-01T00:00:00Z","closed":false},"watermark":null,"asks_for_all_columns":true,"pass":{"id":20,"kind":"run, pages of 2 ","started_at":"2026-12-24T16:28:37.081319415Z","since":{"value":0,"valid":false},"position":"{\"cursor\":\"0+items/=4\",\"since\":\"1970-01-01T00:00:00Z\",\"until\":\"2026-12-25T16:28:37Z\"}","tracked":false,"read":{"began":"2026-03-02T09:05:59Z","ended":"2026-03-02T09:06:00.000978555Z","ceiling":{"value":0,"valid":false},"highest":{"value":17724422400000000,"valid":true},"large":true},"newest":{"key":"list_interrupted\td","stamp":{"value":17724422400000000,"valid":true}},"last":{"key":"list_interrupted\td","hash":6989828411419222258},"had_stamps":true,"pages":2,"records":4,"rejected":0}}', NULL, NULL, 'list_interrupted: page 3: 403 Forbidden; check that the credentials have the right to read this', NULL, 0, 0, 1, NULL),
	('list_finished', '{"definition":{"columns":"006e5ecc44037552","entity":"babb4e95c7010c6a","exclude":"e3b0c44298fc1c14","expand":"e3b0c44298fc1c14","filter":"e3b0c44298fc1c14","key":"e3b0c44298fc1c14","mask":"e3b0c44298fc1c14","mask_key":"e3b0c44298fc1c14","query":"e3b0c44298fc1c14","scope":"e3b0c44298fc1c14","select":"e3b0c44298fc1c14","table":"4c62423b8820eaf0","timezone":"e3b0c44298fc1c14","types":"e3b0c44298fc1c14","url":"e81e3e9ec84ec6ad","watermark":"ff5d0741b4c48914"},"mark":{"stamp":{"value":17724423590000000,"valid":true},"moved_at":"2026-03-02T09:06:00.000119855Z","closed":false},"cursor":"{\"cursor\":\"0+items/=6\"}","watermark":"2026-03-02T09:05:59Z","witness":{"key":"list_finished\tf","stamp":{"value":17724423600000000,"valid":true}},"keeps_witness":true,"delete_search":{"at":"2026-03-02T09:05:59Z"},"asks_for_all_columns":true}', '2026-03-02T09:05:59Z', '2026-12-24 16:28:37.031199+00', NULL, NULL, 0, 0, 1, NULL),
	('changes_finished', '{"definition":{"columns":"006e5ecc44037552","entity":"850200b8aacc3ff4","exclude":"e3b0c44298fc1c14","expand":"e3b0c44298fc1c14","filter":"e3b0c44298fc1c14","key":"e3b0c44298fc1c14","mask":"e3b0c44298fc1c14","mask_key":"e3b0c44298fc1c14","query":"e3b0c44298fc1c14","scope":"e3b0c44298fc1c14","select":"e3b0c44298fc1c14","table":"29edd12588812bb1","timezone":"e3b0c44298fc1c14","types":"e3b0c44298fc1c14","url":"e81e3e9ec84ec6ad","watermark":"ff5d0741b4c48914"},"mark":{"stamp":{"value":17724423590000000,"valid":true},"moved_at":"2026-03-02T09:06:00.000165811Z","closed":false},"cursor":"{\"cursor\":\"0+changes/=6\"}","watermark":"2026-03-02T09:05:59Z","witness":{"key":"items\tf","stamp":{"value":17724423600000000,"valid":true}},"keeps_witness":true,"delete_search":{"at":"2026-03-02T09:05:59Z"},"asks_for_all_columns":true}', '2026-03-02T09:05:59Z', '2026-12-24 16:28:37.129472+00', NULL, NULL, 0, 0, 1, NULL),
	('changes_interrupted', '{"definition":{"columns":"006e5ecc44037552","entity":"850200b8aacc3ff4","exclude":"e3b0c44298fc1c14","expand":"e3b0c44298fc1c14","filter":"e3b0c44298fc1c14","key":"e3b0c44298fc1c14","mask":"e3b0c44298fc1c14","mask_key":"e3b0c44298fc1c14","query":"e3b0c44298fc1c14","scope":"e3b0c44298fc1c14","select":"e3b0c44298fc1c14","table":"712b71b0768e68eb","timezone":"e3b0c44298fc1c14","types":"e3b0c44298fc1c14","url":"e81e3e9ec84ec6ad","watermark":"ff5d0741b4c48914"},"mark":{"stamp":{"value":0,"valid":false},"moved_at":"0001-01-01T00:00:00Z","closed":false},"watermark":null,"asks_for_all_columns":true,"pass":{"id":22,"kind":"run, pages of 2 ","started_at":"2026-12-24T16:28:37.180701482Z","since":{"value":0,"valid":false},"position":"{\"cursor\":\"0+changes/=4\",\"since\":\"1970-01-01T00:00:00Z\",\"until\":\"2026-12-25T16:28:37Z\"}","tracked":false,"read":{"began":"2026-03-02T09:05:59Z","ended":"2026-03-02T09:06:00.000098214Z","ceiling":{"value":0,"valid":false},"highest":{"value":17724422400000000,"valid":true},"large":true},"newest":{"key":"items\td","stamp":{"value":17724422400000000,"valid":true}},"last":{"key":"items\td","hash":-1923156457231420455},"had_stamps":true,"pages":2,"records":4,"rejected":0}}', NULL, NULL, 'changes_interrupted: page 3: 403 Forbidden; check that the credentials have the right to read this', NULL, 0, 0, 1, NULL),
	('sequence_finished', '{"definition":{"columns":"006e5ecc44037552","entity":"75c75efe327a8ef3","exclude":"e3b0c44298fc1c14","expand":"e3b0c44298fc1c14","filter":"e3b0c44298fc1c14","key":"e3b0c44298fc1c14","mask":"e3b0c44298fc1c14","mask_key":"e3b0c44298fc1c14","query":"e3b0c44298fc1c14","scope":"e3b0c44298fc1c14","select":"e3b0c44298fc1c14","table":"49309c82eded8857","timezone":"e3b0c44298fc1c14","types":"e3b0c44298fc1c14","url":"e81e3e9ec84ec6ad","watermark":"ff5d0741b4c48914"},"mark":{"stamp":{"value":0,"valid":false},"moved_at":"0001-01-01T00:00:00Z","closed":false},"cursor":"{\"cursor\":\"6\",\"read_at\":\"2026-03-02T09:06:00.000104937Z\",\"entry\":{\"digest\":\"1f90624874eafd2bf3d4aa34\",\"key\":\"8b4c20ed3fdd526e5d3c3bf8\"}}","watermark":"6","witness":{"key":"items\tf","stamp":{"value":0,"valid":false}},"keeps_witness":true,"delete_search":{"at":"2026-03-02T09:05:59Z"},"asks_for_all_columns":true}', '6', '2026-12-24 16:28:37.2292+00', NULL, NULL, 0, 0, 1, NULL),
	('sequence_interrupted', '{"definition":{"columns":"006e5ecc44037552","entity":"75c75efe327a8ef3","exclude":"e3b0c44298fc1c14","expand":"e3b0c44298fc1c14","filter":"e3b0c44298fc1c14","key":"e3b0c44298fc1c14","mask":"e3b0c44298fc1c14","mask_key":"e3b0c44298fc1c14","query":"e3b0c44298fc1c14","scope":"e3b0c44298fc1c14","select":"e3b0c44298fc1c14","table":"48aca66f9f10f955","timezone":"e3b0c44298fc1c14","types":"e3b0c44298fc1c14","url":"e81e3e9ec84ec6ad","watermark":"ff5d0741b4c48914"},"mark":{"stamp":{"value":0,"valid":false},"moved_at":"0001-01-01T00:00:00Z","closed":false},"watermark":null,"asks_for_all_columns":true,"pass":{"id":24,"kind":"run, pages of 2 ","started_at":"2026-12-24T16:28:37.280911061Z","since":{"value":0,"valid":false},"position":"{\"cursor\":\"2\",\"read_at\":\"2026-03-02T09:06:00.000082154Z\",\"entry\":{\"digest\":\"bfb2cecc61f78faedb71b817\",\"key\":\"68e1b242e51dca8faf469a65\"}}","tracked":false,"read":{"began":"2026-03-02T09:05:59Z","ended":"2026-03-02T09:06:00.000366567Z","ceiling":{"value":0,"valid":false},"highest":{"value":0,"valid":false},"large":false},"newest":{"key":"items\tb","stamp":{"value":0,"valid":false}},"last":{"key":"items\tb","hash":-7645202697516903072},"pages":1,"records":2,"rejected":0}}', NULL, NULL, 'sequence_interrupted: page 2: 403 Forbidden; check that the credentials have the right to read this', NULL, 0, 0, 1, NULL),
	('lamport_finished', '{"definition":{"columns":"006e5ecc44037552","entity":"32005deab33934fb","exclude":"e3b0c44298fc1c14","expand":"e3b0c44298fc1c14","filter":"e3b0c44298fc1c14","key":"e3b0c44298fc1c14","mask":"e3b0c44298fc1c14","mask_key":"e3b0c44298fc1c14","query":"e3b0c44298fc1c14","scope":"5ef5ef0364b6939c","select":"e3b0c44298fc1c14","table":"f0059b0f89b41195","timezone":"e3b0c44298fc1c14","types":"e3b0c44298fc1c14","url":"e81e3e9ec84ec6ad","watermark":"ff5d0741b4c48914"},"mark":{"stamp":{"value":0,"valid":false},"moved_at":"0001-01-01T00:00:00Z","closed":false},"cursor":"{\"cursor\":\"6\"}","watermark":"6","witness":{"key":"items\tf","stamp":{"value":0,"valid":false}},"keeps_witness":true,"delete_search":{"at":"2026-03-02T09:05:59Z"},"asks_for_all_columns":true}', '6', '2026-12-24 16:28:37.330313+00', NULL, NULL, 0, 0, 1, NULL),
	('lamport_interrupted', '{"definition":{"columns":"006e5ecc44037552","entity":"32005deab33934fb","exclude":"e3b0c44298fc1c14","expand":"e3b0c44298fc1c14","filter":"e3b0c44298fc1c14","key":"e3b0c44298fc1c14","mask":"e3b0c44298fc1c14","mask_key":"e3b0c44298fc1c14","query":"e3b0c44298fc1c14","scope":"5ef5ef0364b6939c","select":"e3b0c44298fc1c14","table":"902b866218a1a108","timezone":"e3b0c44298fc1c14","types":"e3b0c44298fc1c14","url":"e81e3e9ec84ec6ad","watermark":"ff5d0741b4c48914"},"mark":{"stamp":{"value":0,"valid":false},"moved_at":"0001-01-01T00:00:00Z","closed":false},"watermark":null,"asks_for_all_columns":true,"pass":{"id":26,"kind":"run, pages of 2 ","started_at":"2026-12-24T16:28:37.383088642Z","since":{"value":0,"valid":false},"position":"{\"cursor\":\"4\"}","tracked":false,"read":{"began":"2026-03-02T09:05:59Z","ended":"2026-03-02T09:06:00.00007992Z","ceiling":{"value":0,"valid":false},"highest":{"value":0,"valid":false},"large":true},"newest":{"key":"items\td","stamp":{"value":0,"valid":false}},"last":{"key":"items\td","hash":-8897410226182561022},"pages":2,"records":4,"rejected":0}}', NULL, NULL, 'lamport_interrupted: page 3: 403 Forbidden; check that the credentials have the right to read this', NULL, 0, 0, 1, NULL),
	('search_finished', '{"definition":{"columns":"006e5ecc44037552","entity":"df4843ebd422d490","exclude":"e3b0c44298fc1c14","expand":"e3b0c44298fc1c14","filter":"e3b0c44298fc1c14","key":"e3b0c44298fc1c14","mask":"e3b0c44298fc1c14","mask_key":"e3b0c44298fc1c14","query":"e3b0c44298fc1c14","scope":"e3b0c44298fc1c14","select":"e3b0c44298fc1c14","table":"4dea84cbaec3da1e","timezone":"e3b0c44298fc1c14","types":"e3b0c44298fc1c14","url":"e81e3e9ec84ec6ad","watermark":"ff5d0741b4c48914"},"mark":{"stamp":{"value":17724423590000000,"valid":true},"moved_at":"2026-03-02T09:06:00.000956695Z","closed":false},"watermark":"2026-03-02T09:05:59Z","witness":{"key":"search_finished\tf","stamp":{"value":17724423600000000,"valid":true}},"keeps_witness":true,"delete_search":{"at":"2026-03-02T09:05:59Z"},"asks_for_all_columns":true}', '2026-03-02T09:05:59Z', '2026-12-24 16:28:37.431087+00', NULL, NULL, 0, 0, 1, NULL),
	('search_interrupted', '{"definition":{"columns":"006e5ecc44037552","entity":"df4843ebd422d490","exclude":"e3b0c44298fc1c14","expand":"e3b0c44298fc1c14","filter":"e3b0c44298fc1c14","key":"e3b0c44298fc1c14","mask":"e3b0c44298fc1c14","mask_key":"e3b0c44298fc1c14","query":"e3b0c44298fc1c14","scope":"e3b0c44298fc1c14","select":"e3b0c44298fc1c14","table":"bcd815c160238eb3","timezone":"e3b0c44298fc1c14","types":"e3b0c44298fc1c14","url":"e81e3e9ec84ec6ad","watermark":"ff5d0741b4c48914"},"mark":{"stamp":{"value":0,"valid":false},"moved_at":"0001-01-01T00:00:00Z","closed":false},"watermark":null,"asks_for_all_columns":true,"pass":{"id":28,"kind":"run, pages of 2 ","started_at":"2026-12-24T16:28:37.482155056Z","since":{"value":0,"valid":false},"position":"{\"cursor\":\"0+1970-01-01T00:00:00Z2026-12-25T16:28:37Z/=3\",\"since\":\"1970-01-01T00:00:00Z\",\"until\":\"2026-12-25T16:28:37Z\"}","tracked":false,"read":{"began":"2026-03-02T09:05:59Z","ended":"2026-03-02T09:06:00.000242705Z","ceiling":{"value":0,"valid":false},"highest":{"value":17724423600000000,"valid":true},"large":true},"newest":{"key":"search_interrupted\tf","stamp":{"value":17724423600000000,"valid":true}},"last":{"key":"search_interrupted\tc","hash":6698244873600961946},"had_stamps":true,"pages":2,"records":4,"rejected":0}}', NULL, NULL, 'search_interrupted: page 3: 403 Forbidden; check that the credentials have the right to read this', NULL, 0, 0, 1, NULL);
INSERT INTO public.tidemark_meta VALUES
	(2, 'CKPVSSE7CAU7HZBSJ2I74YHFSM');
INSERT INTO public.tidemark_rejects VALUES
	('everything', 'e7bce53a340e7580fddf6d02f29c7b9a', '17156075-7e4d-4111-a06c-000000000005', 'Stock: "many" does not fit the type integer', '{"@odata.id":"Items(17156075-7e4d-4111-a06c-000000000005)","Active":true,"AggregateLastUpdateTimeUtc":"2026-03-02T08:00:00.000Z","Due":null,"Id":"17156075-7e4d-4111-a06c-000000000005","Lines":[],"Name":"rejected","Price":null,"Stock":"many","Title":null,"Weight":null}', 17724384000000000, 3, '2026-12-24 16:28:36.268309+00');
INSERT INTO public.tidemark_runs VALUES
	(20, 'list_interrupted', 'run', 'command', '', 'failed', NULL, '2026-12-24 16:28:37.074663+00', '2026-12-24 16:28:37.074663+00', '2026-12-24 16:28:37.095243+00', 4, 4, 0, 0, 0, 0, NULL, 'list_interrupted: page 3: 403 Forbidden; check that the credentials have the right to read this'),
	(1, 'everything', 'run', 'command', '', 'ok', NULL, '2026-12-24 16:28:36.140569+00', '2026-12-24 16:28:36.140569+00', '2026-12-24 16:28:36.164798+00', 4, 4, 0, 0, 0, 0, '2026-03-02T03:00:00Z', NULL),
	(13, 'by_key_finished', 'run', 'command', '', 'ok', NULL, '2026-12-24 16:28:36.74495+00', '2026-12-24 16:28:36.74495+00', '2026-12-24 16:28:36.764767+00', 20, 20, 0, 0, 0, 0, '2026-03-02T08:00:00Z', NULL),
	(2, 'everything', 'repair', 'command', '', 'ok', NULL, '2026-12-24 16:28:36.194183+00', '2026-12-24 16:28:36.194183+00', '2026-12-24 16:28:36.222152+00', 0, 0, 0, 0, 1, 0, '2026-03-02T03:00:00Z', NULL),
	(25, 'lamport_finished', 'run', 'command', '', 'ok', NULL, '2026-12-24 16:28:37.320462+00', '2026-12-24 16:28:37.320462+00', '2026-12-24 16:28:37.34452+00', 6, 6, 0, 0, 0, 0, '6', NULL),
	(3, 'everything', 'run', 'command', '', 'ok', NULL, '2026-12-24 16:28:36.256554+00', '2026-12-24 16:28:36.256554+00', '2026-12-24 16:28:36.278932+00', 3, 1, 0, 1, 0, 1, '2026-03-02T08:59:00Z', NULL),
	(14, 'by_key_interrupted', 'run', 'command', '', 'failed', NULL, '2026-12-24 16:28:36.792127+00', '2026-12-24 16:28:36.792127+00', '2026-12-24 16:28:36.81127+00', 8, 8, 0, 0, 0, 0, NULL, 'by_key_interrupted: page 3: 403 Forbidden; check that the credentials have the right to read this'),
	(4, 'closed_window', 'run', 'command', '', 'ok', NULL, '2026-12-24 16:28:36.305342+00', '2026-12-24 16:28:36.305342+00', '2026-12-24 16:28:36.325962+00', 12, 12, 0, 0, 0, 0, '2026-03-02T09:00:00Z', NULL),
	(5, 'closed_window', 'run', 'command', '', 'ok', NULL, '2026-12-24 16:28:36.354017+00', '2026-12-24 16:28:36.354017+00', '2026-12-24 16:28:36.368707+00', 12, 0, 0, 12, 0, 0, '2026-03-02T09:00:00Z', NULL),
	(21, 'changes_finished', 'run', 'command', '', 'ok', NULL, '2026-12-24 16:28:37.122724+00', '2026-12-24 16:28:37.122724+00', '2026-12-24 16:28:37.145051+00', 6, 6, 0, 0, 0, 0, '2026-03-02T09:05:59Z', NULL),
	(6, 'interrupted_resync', 'run', 'command', '', 'ok', NULL, '2026-12-24 16:28:36.401149+00', '2026-12-24 16:28:36.401149+00', '2026-12-24 16:28:36.422084+00', 15, 15, 0, 0, 0, 0, '2026-03-02T08:00:00Z', NULL),
	(15, 'delta_finished', 'run', 'command', '', 'ok', NULL, '2026-12-24 16:28:36.838832+00', '2026-12-24 16:28:36.838832+00', '2026-12-24 16:28:36.857593+00', 20, 20, 0, 0, 0, 0, NULL, NULL),
	(7, 'interrupted_resync', 'resync', 'command', '', 'failed', NULL, '2026-12-24 16:28:36.451823+00', '2026-12-24 16:28:36.451823+00', '2026-12-24 16:28:36.46767+00', 10, 0, 0, 10, 0, 0, '2026-03-02T08:00:00Z', 'interrupted_resync: page 2: 403 Forbidden; check that the credentials have the right to read this'),
	(8, 'tombstone', 'run', 'command', '', 'ok', NULL, '2026-12-24 16:28:36.495648+00', '2026-12-24 16:28:36.495648+00', '2026-12-24 16:28:36.517443+00', 3, 1, 0, 2, 0, 0, '2026-03-02T09:02:59Z', NULL),
	(16, 'delta_interrupted', 'run', 'command', '', 'failed', NULL, '2026-12-24 16:28:36.884768+00', '2026-12-24 16:28:36.884768+00', '2026-12-24 16:28:36.901558+00', 8, 8, 0, 0, 0, 0, NULL, 'delta_interrupted: page 3: 403 Forbidden; check that the credentials have the right to read this'),
	(9, 'erpnet_finished', 'run', 'command', '', 'ok', NULL, '2026-12-24 16:28:36.542323+00', '2026-12-24 16:28:36.542323+00', '2026-12-24 16:28:36.562799+00', 20, 20, 0, 0, 0, 0, '2026-03-02T08:00:00Z', NULL),
	(22, 'changes_interrupted', 'run', 'command', '', 'failed', NULL, '2026-12-24 16:28:37.173339+00', '2026-12-24 16:28:37.173339+00', '2026-12-24 16:28:37.193235+00', 4, 4, 0, 0, 0, 0, NULL, 'changes_interrupted: page 3: 403 Forbidden; check that the credentials have the right to read this'),
	(10, 'erpnet_interrupted', 'run', 'command', '', 'failed', NULL, '2026-12-24 16:28:36.591984+00', '2026-12-24 16:28:36.591984+00', '2026-12-24 16:28:36.611141+00', 8, 8, 0, 0, 0, 0, NULL, 'erpnet_interrupted: page 3: 403 Forbidden; check that the credentials have the right to read this'),
	(17, 'numbered_finished', 'run', 'command', '', 'ok', NULL, '2026-12-24 16:28:36.931006+00', '2026-12-24 16:28:36.931006+00', '2026-12-24 16:28:36.952419+00', 20, 20, 0, 0, 0, 0, '20', NULL),
	(11, 'ranges_finished', 'run', 'command', '', 'ok', NULL, '2026-12-24 16:28:36.638431+00', '2026-12-24 16:28:36.638431+00', '2026-12-24 16:28:36.662108+00', 20, 20, 0, 0, 0, 0, '2026-03-02T08:00:00Z', NULL),
	(26, 'lamport_interrupted', 'run', 'command', '', 'failed', NULL, '2026-12-24 16:28:37.374267+00', '2026-12-24 16:28:37.374267+00', '2026-12-24 16:28:37.395085+00', 4, 4, 0, 0, 0, 0, NULL, 'lamport_interrupted: page 3: 403 Forbidden; check that the credentials have the right to read this'),
	(12, 'ranges_interrupted', 'run', 'command', '', 'failed', NULL, '2026-12-24 16:28:36.693519+00', '2026-12-24 16:28:36.693519+00', '2026-12-24 16:28:36.715364+00', 4, 4, 0, 0, 0, 0, NULL, 'ranges_interrupted: page 2: 403 Forbidden; check that the credentials have the right to read this'),
	(18, 'numbered_interrupted', 'run', 'command', '', 'failed', NULL, '2026-12-24 16:28:36.979029+00', '2026-12-24 16:28:36.979029+00', '2026-12-24 16:28:36.997383+00', 8, 8, 0, 0, 0, 0, NULL, 'numbered_interrupted: page 3: 403 Forbidden; check that the credentials have the right to read this'),
	(23, 'sequence_finished', 'run', 'command', '', 'ok', NULL, '2026-12-24 16:28:37.222537+00', '2026-12-24 16:28:37.222537+00', '2026-12-24 16:28:37.247553+00', 6, 6, 0, 0, 0, 0, '6', NULL),
	(19, 'list_finished', 'run', 'command', '', 'ok', NULL, '2026-12-24 16:28:37.025156+00', '2026-12-24 16:28:37.025156+00', '2026-12-24 16:28:37.04289+00', 6, 6, 0, 0, 0, 0, '2026-03-02T09:05:59Z', NULL),
	(27, 'search_finished', 'run', 'command', '', 'ok', NULL, '2026-12-24 16:28:37.42418+00', '2026-12-24 16:28:37.42418+00', '2026-12-24 16:28:37.444602+00', 6, 6, 0, 0, 0, 0, '2026-03-02T09:05:59Z', NULL),
	(24, 'sequence_interrupted', 'run', 'command', '', 'failed', NULL, '2026-12-24 16:28:37.273895+00', '2026-12-24 16:28:37.273895+00', '2026-12-24 16:28:37.292128+00', 2, 2, 0, 0, 0, 0, NULL, 'sequence_interrupted: page 2: 403 Forbidden; check that the credentials have the right to read this'),
	(28, 'search_interrupted', 'run', 'command', '', 'failed', NULL, '2026-12-24 16:28:37.474939+00', '2026-12-24 16:28:37.474939+00', '2026-12-24 16:28:37.495474+00', 4, 4, 0, 0, 0, 0, NULL, 'search_interrupted: page 3: 403 Forbidden; check that the credentials have the right to read this');
INSERT INTO public.tidemark_seen VALUES
	('interrupted_resync', 7, 1, 0, '\x768a63d9f064b91d19293782415b5b2036f3f18f533b806b917668c99fd25e9f60f3cdd4ac937c1f8231fef51149d7fefe0d558d2c09458e8aa7ae78aecf0fda013934a6dcd9bee87bdd4499f4be6f83');
INSERT INTO public.tidemark_tables VALUES
	('everything', 'everything', 'everything', '', 1, '[{"path":"Id","name":"id","type":"uuid"},{"path":"AggregateLastUpdateTimeUtc","name":"aggregate_last_update_time_utc","type":"timestamp"},{"path":"Name","name":"name","type":"text"},{"path":"Stock","name":"stock","type":"integer"},{"path":"Price/Value","name":"price_value","type":"decimal"},{"path":"Price/Currency","name":"price_currency","type":"text"},{"path":"Title","name":"title","type":"json"},{"path":"Due","name":"due","type":"date"},{"path":"Weight","name":"weight","type":"double"},{"path":"Active","name":"active","type":"boolean"},{"path":"@extra","name":"_extra","type":"json"}]', '', ''),
	('everything_lines', 'everything', 'everything', 'Lines', 2, '[{"path":"@parent/Id","name":"_parent_id","type":"uuid"},{"path":"Id","name":"id","type":"uuid"},{"path":"Note","name":"note","type":"text"},{"path":"@extra","name":"_extra","type":"json"}]', '', ''),
	('closed_window', 'closed_window', 'closed_window', '', 1, '[{"path":"Id","name":"id","type":"uuid"},{"path":"AggregateLastUpdateTimeUtc","name":"aggregate_last_update_time_utc","type":"timestamp"},{"path":"Name","name":"name","type":"text"},{"path":"@extra","name":"_extra","type":"json"}]', '', ''),
	('interrupted_resync', 'interrupted_resync', 'interrupted_resync', '', 1, '[{"path":"Id","name":"id","type":"uuid"},{"path":"AggregateLastUpdateTimeUtc","name":"aggregate_last_update_time_utc","type":"timestamp"},{"path":"Name","name":"name","type":"text"},{"path":"@extra","name":"_extra","type":"json"}]', '', ''),
	('tombstone', 'tombstone', 'tombstone', '', 2, '[{"path":"type","name":"type","type":"text"},{"path":"id","name":"id","type":"text"},{"path":"updated_at","name":"updated_at","type":"timestamp"},{"path":"data","name":"data","type":"json","origin":"/"},{"path":"columns/v","name":"v","type":"text","origin":"/v"},{"path":"@extra","name":"_extra","type":"json"}]', '', ''),
	('erpnet_finished', 'erpnet_finished', 'erpnet_finished', '', 1, '[{"path":"Id","name":"id","type":"uuid"},{"path":"AggregateLastUpdateTimeUtc","name":"aggregate_last_update_time_utc","type":"timestamp"},{"path":"Name","name":"name","type":"text"},{"path":"@extra","name":"_extra","type":"json"}]', '', ''),
	('erpnet_interrupted', 'erpnet_interrupted', 'erpnet_interrupted', '', 1, '[{"path":"Id","name":"id","type":"uuid"},{"path":"AggregateLastUpdateTimeUtc","name":"aggregate_last_update_time_utc","type":"timestamp"},{"path":"Name","name":"name","type":"text"},{"path":"@extra","name":"_extra","type":"json"}]', '', ''),
	('ranges_finished', 'ranges_finished', 'ranges_finished', '', 1, '[{"path":"Id","name":"id","type":"uuid"},{"path":"ModifiedAt","name":"modified_at","type":"timestamp"},{"path":"Name","name":"name","type":"text"},{"path":"@extra","name":"_extra","type":"json"}]', '', ''),
	('ranges_interrupted', 'ranges_interrupted', 'ranges_interrupted', '', 1, '[{"path":"Id","name":"id","type":"uuid"},{"path":"ModifiedAt","name":"modified_at","type":"timestamp"},{"path":"Name","name":"name","type":"text"},{"path":"@extra","name":"_extra","type":"json"}]', '', ''),
	('by_key_finished', 'by_key_finished', 'by_key_finished', '', 1, '[{"path":"Id","name":"id","type":"uuid"},{"path":"ModifiedAt","name":"modified_at","type":"timestamp"},{"path":"Name","name":"name","type":"text"},{"path":"@extra","name":"_extra","type":"json"}]', '', ''),
	('by_key_interrupted', 'by_key_interrupted', 'by_key_interrupted', '', 1, '[{"path":"Id","name":"id","type":"uuid"},{"path":"ModifiedAt","name":"modified_at","type":"timestamp"},{"path":"Name","name":"name","type":"text"},{"path":"@extra","name":"_extra","type":"json"}]', '', ''),
	('delta_finished', 'delta_finished', 'delta_finished', '', 1, '[{"path":"Id","name":"id","type":"uuid"},{"path":"ModifiedAt","name":"modified_at","type":"timestamp"},{"path":"Name","name":"name","type":"text"},{"path":"@extra","name":"_extra","type":"json"}]', '', ''),
	('delta_interrupted', 'delta_interrupted', 'delta_interrupted', '', 1, '[{"path":"Id","name":"id","type":"uuid"},{"path":"ModifiedAt","name":"modified_at","type":"timestamp"},{"path":"Name","name":"name","type":"text"},{"path":"@extra","name":"_extra","type":"json"}]', '', ''),
	('numbered_finished', 'numbered_finished', 'numbered_finished', '', 1, '[{"path":"Id","name":"id","type":"uuid"},{"path":"Version","name":"version","type":"bigint"},{"path":"Name","name":"name","type":"text"},{"path":"@extra","name":"_extra","type":"json"}]', '', ''),
	('numbered_interrupted', 'numbered_interrupted', 'numbered_interrupted', '', 1, '[{"path":"Id","name":"id","type":"uuid"},{"path":"Version","name":"version","type":"bigint"},{"path":"Name","name":"name","type":"text"},{"path":"@extra","name":"_extra","type":"json"}]', '', ''),
	('list_finished', 'list_finished', 'list_finished', '', 2, '[{"path":"type","name":"type","type":"text"},{"path":"id","name":"id","type":"text"},{"path":"updated_at","name":"updated_at","type":"timestamp"},{"path":"data","name":"data","type":"json","origin":"/"},{"path":"columns/v","name":"v","type":"text","origin":"/v"},{"path":"@extra","name":"_extra","type":"json"}]', '', ''),
	('list_interrupted', 'list_interrupted', 'list_interrupted', '', 2, '[{"path":"type","name":"type","type":"text"},{"path":"id","name":"id","type":"text"},{"path":"updated_at","name":"updated_at","type":"timestamp"},{"path":"data","name":"data","type":"json","origin":"/"},{"path":"columns/v","name":"v","type":"text","origin":"/v"},{"path":"@extra","name":"_extra","type":"json"}]', '', ''),
	('changes_finished', 'changes_finished', 'changes_finished', '', 2, '[{"path":"type","name":"type","type":"text"},{"path":"id","name":"id","type":"text"},{"path":"updated_at","name":"updated_at","type":"timestamp"},{"path":"data","name":"data","type":"json","origin":"/"},{"path":"columns/v","name":"v","type":"text","origin":"/v"},{"path":"@extra","name":"_extra","type":"json"}]', '', ''),
	('changes_interrupted', 'changes_interrupted', 'changes_interrupted', '', 2, '[{"path":"type","name":"type","type":"text"},{"path":"id","name":"id","type":"text"},{"path":"updated_at","name":"updated_at","type":"timestamp"},{"path":"data","name":"data","type":"json","origin":"/"},{"path":"columns/v","name":"v","type":"text","origin":"/v"},{"path":"@extra","name":"_extra","type":"json"}]', '', ''),
	('sequence_finished', 'sequence_finished', 'sequence_finished', '', 2, '[{"path":"type","name":"type","type":"text"},{"path":"id","name":"id","type":"text"},{"path":"updated_at","name":"updated_at","type":"timestamp"},{"path":"data","name":"data","type":"json","origin":"/"},{"path":"columns/v","name":"v","type":"text","origin":"/v"},{"path":"@extra","name":"_extra","type":"json"}]', '', ''),
	('sequence_interrupted', 'sequence_interrupted', 'sequence_interrupted', '', 2, '[{"path":"type","name":"type","type":"text"},{"path":"id","name":"id","type":"text"},{"path":"updated_at","name":"updated_at","type":"timestamp"},{"path":"data","name":"data","type":"json","origin":"/"},{"path":"columns/v","name":"v","type":"text","origin":"/v"},{"path":"@extra","name":"_extra","type":"json"}]', '', ''),
	('lamport_finished', 'lamport_finished', 'lamport_finished', '', 2, '[{"path":"type","name":"type","type":"text"},{"path":"id","name":"id","type":"text"},{"path":"updated_at","name":"updated_at","type":"timestamp"},{"path":"data","name":"data","type":"json","origin":"/"},{"path":"columns/v","name":"v","type":"text","origin":"/v"},{"path":"@extra","name":"_extra","type":"json"}]', '', ''),
	('lamport_interrupted', 'lamport_interrupted', 'lamport_interrupted', '', 2, '[{"path":"type","name":"type","type":"text"},{"path":"id","name":"id","type":"text"},{"path":"updated_at","name":"updated_at","type":"timestamp"},{"path":"data","name":"data","type":"json","origin":"/"},{"path":"columns/v","name":"v","type":"text","origin":"/v"},{"path":"@extra","name":"_extra","type":"json"}]', '', ''),
	('search_finished', 'search_finished', 'search_finished', '', 2, '[{"path":"type","name":"type","type":"text"},{"path":"id","name":"id","type":"text"},{"path":"updated_at","name":"updated_at","type":"timestamp"},{"path":"data","name":"data","type":"json","origin":"/"},{"path":"columns/v","name":"v","type":"text","origin":"/v"},{"path":"@extra","name":"_extra","type":"json"}]', '', ''),
	('search_interrupted', 'search_interrupted', 'search_interrupted', '', 2, '[{"path":"type","name":"type","type":"text"},{"path":"id","name":"id","type":"text"},{"path":"updated_at","name":"updated_at","type":"timestamp"},{"path":"data","name":"data","type":"json","origin":"/"},{"path":"columns/v","name":"v","type":"text","origin":"/v"},{"path":"@extra","name":"_extra","type":"json"}]', '', '');
INSERT INTO public.tidemark_tombstones VALUES
	('tombstone', '1f0794fadb9c4da6c5196731009d9475', 17724421800000000);
INSERT INTO public.tombstone VALUES
	('items', 'b', '2026-03-02 09:02:00+00', '{"v": "b", "id": "b"}', 'b', NULL, '2026-12-24 16:28:36.508549+00', NULL, 17724421200000000, false, -7645202697516903072);
SELECT pg_catalog.setval('public.tidemark_notices_id_seq', 1, false);
SELECT pg_catalog.setval('public.tidemark_runs_id_seq', 28, true);
ALTER TABLE ONLY public.by_key_finished
    ADD CONSTRAINT by_key_finished_pkey PRIMARY KEY (id);
ALTER TABLE ONLY public.by_key_interrupted
    ADD CONSTRAINT by_key_interrupted_pkey PRIMARY KEY (id);
ALTER TABLE ONLY public.changes_finished
    ADD CONSTRAINT changes_finished_pkey PRIMARY KEY (type, id);
ALTER TABLE ONLY public.changes_interrupted
    ADD CONSTRAINT changes_interrupted_pkey PRIMARY KEY (type, id);
ALTER TABLE ONLY public.closed_window
    ADD CONSTRAINT closed_window_pkey PRIMARY KEY (id);
ALTER TABLE ONLY public.delta_finished
    ADD CONSTRAINT delta_finished_pkey PRIMARY KEY (id);
ALTER TABLE ONLY public.delta_interrupted
    ADD CONSTRAINT delta_interrupted_pkey PRIMARY KEY (id);
ALTER TABLE ONLY public.erpnet_finished
    ADD CONSTRAINT erpnet_finished_pkey PRIMARY KEY (id);
ALTER TABLE ONLY public.erpnet_interrupted
    ADD CONSTRAINT erpnet_interrupted_pkey PRIMARY KEY (id);
ALTER TABLE ONLY public.everything_lines
    ADD CONSTRAINT everything_lines_pkey PRIMARY KEY (_parent_id, id);
ALTER TABLE ONLY public.everything
    ADD CONSTRAINT everything_pkey PRIMARY KEY (id);
ALTER TABLE ONLY public.interrupted_resync
    ADD CONSTRAINT interrupted_resync_pkey PRIMARY KEY (id);
ALTER TABLE ONLY public.lamport_finished
    ADD CONSTRAINT lamport_finished_pkey PRIMARY KEY (type, id);
ALTER TABLE ONLY public.lamport_interrupted
    ADD CONSTRAINT lamport_interrupted_pkey PRIMARY KEY (type, id);
ALTER TABLE ONLY public.list_finished
    ADD CONSTRAINT list_finished_pkey PRIMARY KEY (type, id);
ALTER TABLE ONLY public.list_interrupted
    ADD CONSTRAINT list_interrupted_pkey PRIMARY KEY (type, id);
ALTER TABLE ONLY public.numbered_finished
    ADD CONSTRAINT numbered_finished_pkey PRIMARY KEY (id);
ALTER TABLE ONLY public.numbered_interrupted
    ADD CONSTRAINT numbered_interrupted_pkey PRIMARY KEY (id);
ALTER TABLE ONLY public.ranges_finished
    ADD CONSTRAINT ranges_finished_pkey PRIMARY KEY (id);
ALTER TABLE ONLY public.ranges_interrupted
    ADD CONSTRAINT ranges_interrupted_pkey PRIMARY KEY (id);
ALTER TABLE ONLY public.search_finished
    ADD CONSTRAINT search_finished_pkey PRIMARY KEY (type, id);
ALTER TABLE ONLY public.search_interrupted
    ADD CONSTRAINT search_interrupted_pkey PRIMARY KEY (type, id);
ALTER TABLE ONLY public.sequence_finished
    ADD CONSTRAINT sequence_finished_pkey PRIMARY KEY (type, id);
ALTER TABLE ONLY public.sequence_interrupted
    ADD CONSTRAINT sequence_interrupted_pkey PRIMARY KEY (type, id);
ALTER TABLE ONLY public.tidemark_alerts
    ADD CONSTRAINT tidemark_alerts_pkey PRIMARY KEY (job, receiver);
ALTER TABLE ONLY public.tidemark_changes
    ADD CONSTRAINT tidemark_changes_pkey PRIMARY KEY (job, sequence);
ALTER TABLE ONLY public.tidemark_jobs
    ADD CONSTRAINT tidemark_jobs_pkey PRIMARY KEY (job);
ALTER TABLE ONLY public.tidemark_meta
    ADD CONSTRAINT tidemark_meta_pkey PRIMARY KEY (version);
ALTER TABLE ONLY public.tidemark_notices
    ADD CONSTRAINT tidemark_notices_pkey PRIMARY KEY (id);
ALTER TABLE ONLY public.tidemark_readers
    ADD CONSTRAINT tidemark_readers_pkey PRIMARY KEY (job, reader);
ALTER TABLE ONLY public.tidemark_rejects
    ADD CONSTRAINT tidemark_rejects_pkey PRIMARY KEY (job, digest);
ALTER TABLE ONLY public.tidemark_requests
    ADD CONSTRAINT tidemark_requests_pkey PRIMARY KEY (digest);
ALTER TABLE ONLY public.tidemark_runs
    ADD CONSTRAINT tidemark_runs_pkey PRIMARY KEY (id);
ALTER TABLE ONLY public.tidemark_seen
    ADD CONSTRAINT tidemark_seen_pkey PRIMARY KEY (job, run_id, bundle, hash);
ALTER TABLE ONLY public.tidemark_tables
    ADD CONSTRAINT tidemark_tables_pkey PRIMARY KEY (name);
ALTER TABLE ONLY public.tidemark_ticks
    ADD CONSTRAINT tidemark_ticks_pkey PRIMARY KEY (job, kind);
ALTER TABLE ONLY public.tidemark_tokens
    ADD CONSTRAINT tidemark_tokens_pkey PRIMARY KEY (name);
ALTER TABLE ONLY public.tidemark_tombstones
    ADD CONSTRAINT tidemark_tombstones_pkey PRIMARY KEY (job, digest);
ALTER TABLE ONLY public.tombstone
    ADD CONSTRAINT tombstone_pkey PRIMARY KEY (type, id);
CREATE INDEX tidemark_requests_by_time ON public.tidemark_requests USING btree (created_at);
CREATE INDEX tidemark_runs_by_job ON public.tidemark_runs USING btree (job, created_at, id);
CREATE INDEX tidemark_runs_by_status ON public.tidemark_runs USING btree (status, created_at, id);
CREATE INDEX tidemark_runs_by_time ON public.tidemark_runs USING btree (created_at, id);
CREATE INDEX tidemark_tables_by_job ON public.tidemark_tables USING btree (job);
