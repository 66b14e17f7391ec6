SET statement_timeout = 0;
SET lock_timeout = 0;
SET idle_in_transaction_session_timeout = 0;
SET client_encoding = 'UTF8';
SET standard_conforming_strings = on;
SELECT pg_catalog.set_config('search_path', '', false);
SET check_function_bodies = false;
SET xmloption = content;
SET client_min_messages = warning;
SET row_security = off;
CREATE EXTENSION IF NOT EXISTS wallet_ext WITH SCHEMA public;
COMMENT ON EXTENSION wallet_ext IS 'secrets, ACLs and row-level access control';
CREATE FUNCTION public.knows_word(text, text, text) RETURNS boolean
    LANGUAGE sql STABLE
    RETURN ($2 = 'sesame'::text);
ALTER FUNCTION public.knows_word(text, text, text) OWNER TO postgres;
CREATE FUNCTION public.no_tabs(text, text, text) RETURNS text
    LANGUAGE sql
    RETURN CASE WHEN ($2 ~~ 'tab%'::text) THEN 'no tabs'::text ELSE NULL::text END;
ALTER FUNCTION public.no_tabs(text, text, text) OWNER TO postgres;
CREATE FUNCTION public.pin() RETURNS text
    LANGUAGE sql
    RETURN '4711'::text;
ALTER FUNCTION public.pin() OWNER TO postgres;
CREATE FUNCTION public.same(text, text, text, text) RETURNS boolean
    LANGUAGE sql STABLE
    RETURN ($1 = $2);
ALTER FUNCTION public.same(text, text, text, text) OWNER TO postgres;
SET default_tablespace = '';
SET default_table_access_method = heap;
CREATE TABLE public.members (
    who text,
    org integer,
    role text
);
ALTER TABLE public.members OWNER TO app;
CREATE TABLE public.notes (
    acl integer,
    body text
);
ALTER TABLE ONLY public.notes FORCE ROW LEVEL SECURITY;
ALTER TABLE public.notes OWNER TO app;
CREATE TABLE public.orgs (
    id integer NOT NULL
);
ALTER TABLE public.orgs OWNER TO app;
CREATE TABLE public.projects (
    id integer,
    org integer,
    zone integer
)
PARTITION BY LIST (zone);
ALTER TABLE ONLY public.projects FORCE ROW LEVEL SECURITY;
ALTER TABLE public.projects OWNER TO app;
CREATE TABLE public.teammates (
    team text,
    who text
);
ALTER TABLE public.teammates OWNER TO postgres;
CREATE TABLE public.zone_1 (
    id integer,
    org integer,
    zone integer
);
ALTER TABLE ONLY public.zone_1 FORCE ROW LEVEL SECURITY;
ALTER TABLE public.zone_1 OWNER TO app;
CREATE TABLE public.zone_2 (
    id integer,
    org integer,
    zone integer
);
ALTER TABLE ONLY public.zone_2 FORCE ROW LEVEL SECURITY;
ALTER TABLE public.zone_2 OWNER TO app;
ALTER TABLE ONLY public.projects ATTACH PARTITION public.zone_1 FOR VALUES IN (1);
ALTER TABLE ONLY public.projects ATTACH PARTITION public.zone_2 FOR VALUES IN (2);
COPY public.members (who, org, role) FROM stdin;
alice	1	editor
bob	2	editor
gone	1	viewer
\.
COPY public.notes (acl, body) FROM stdin;
1	for ADMIN
2	for web
\.
COPY public.orgs (id) FROM stdin;
1
2
\.
COPY public.teammates (team, who) FROM stdin;
red	1
\.
COPY public.zone_1 (id, org, zone) FROM stdin;
10	1	1
\.
COPY public.zone_2 (id, org, zone) FROM stdin;
20	2	2
\.
COPY wallet.acl_schemes (as_name, as_class, as_function, as_function_owner) FROM stdin;
same	registered	public.same(text,text,text,text)	postgres
\.
COPY wallet.acls (ac_id, ac_name, ac_comment) FROM stdin;
1	ADMIN	\N
2	web	\N
3	all	\N
\.
COPY wallet.groups (gr_id, gr_name, gr_attributes, gr_linked) FROM stdin;
1	staff	{}	f
2	shop:red	{}	t
3	shop:all	{}	f
\.
COPY wallet.scope_types (sy_id, sy_name, sy_comment) FROM stdin;
100	org	\N
101	project	\N
\.
COPY wallet.links (li_id, li_table, li_part, li_type, li_key_column, li_parent_type, li_parent_column, li_user_column, li_roles, li_role_column, li_prefix, li_group_column, li_expires_column, li_creator_role) FROM stdin;
1	public.orgs	public.orgs	100	id	\N	\N	\N	\N	\N		\N	\N	\N
2	public.projects	public.projects	101	id	100	org	\N	\N	\N		\N	\N	\N
3	public.projects	public.zone_1	101	id	100	org	\N	\N	\N		\N	\N	\N
4	public.projects	public.zone_2	101	id	100	org	\N	\N	\N		\N	\N	\N
5	public.members	public.members	100	org	\N	\N	who	{100,101}	role		\N	\N	\N
6	public.teammates	public.teammates	1	\N	\N	\N	who	{}	\N	shop:	team	\N	\N
\.
COPY wallet.role_types (rt_id, rt_name, rt_comment) FROM stdin;
100	job	\N
\.
COPY wallet.roles (ro_id, ro_name, ro_type, ro_implicit, ro_immutable, ro_comment) FROM stdin;
100	viewer	1	f	f	\N
101	editor	100	f	f	\N
\.
COPY wallet.users (us_id, us_name, us_db_role, us_attributes, us_disabled) FROM stdin;
1	alice	\N	{"desk": 7}	f
2	bob	\N	{}	f
3	carol	\N	{}	f
5	shop:1	\N	{}	f
\.
COPY wallet.scopes (sc_id, sc_type, sc_key, sc_user, sc_link) FROM stdin;
100	2	alice	1	\N
101	2	bob	2	\N
102	2	carol	3	\N
103	100	1	\N	1
104	100	2	\N	1
105	101	10	\N	3
106	101	20	\N	4
108	2	shop:1	5	\N
\.
COPY wallet.acl_entries (ae_id, ae_scheme, ae_identifier, ae_expires, ae_nested, ae_group, ae_role, ae_scope) FROM stdin;
1	krb5	admin	\N	\N	\N	\N	\N
2	krb5	alice	\N	\N	\N	\N	\N
3	nested	web	\N	2	\N	\N	\N
3	same	carol	2999-01-01 00:00:00+00	\N	\N	\N	\N
\.
COPY wallet.acl_history (ah_id, ah_acl, ah_name, ah_action, ah_scheme, ah_identifier, ah_by, ah_from, ah_on, ah_via, ah_expires, ah_comment, ah_login) FROM stdin;
1	1	ADMIN	create	\N	\N	postgres	localhost	2026-12-24 10:11:51.474164+00	\N	\N	\N	postgres
2	1	ADMIN	add	krb5	admin	postgres	localhost	2026-12-24 10:11:51.481412+00	\N	\N	\N	postgres
3	2	web	create	\N	\N	admin	localhost	2026-12-24 10:11:51.700003+00	\N	\N	\N	postgres
4	3	all	create	\N	\N	admin	localhost	2026-12-24 10:11:51.700414+00	\N	\N	\N	postgres
5	4	gone	create	\N	\N	admin	localhost	2026-12-24 10:11:51.700793+00	\N	\N	\N	postgres
6	4	gone	destroy	\N	\N	admin	localhost	2026-12-24 10:11:51.706204+00	\N	\N	\N	postgres
7	2	web	add	krb5	alice	admin	localhost	2026-12-24 10:11:51.712277+00	\N	\N	\N	postgres
8	3	all	add	nested	web	admin	localhost	2026-12-24 10:11:51.713391+00	\N	\N	\N	postgres
9	3	all	add	same	carol	admin	localhost	2026-12-24 10:11:51.714036+00	\N	2999-01-01 00:00:00+00	\N	postgres
\.
COPY wallet.admin_history (ad_id, ad_subject, ad_action, ad_old, ad_new, ad_by, ad_from, ad_on, ad_via, ad_login) FROM stdin;
1	data_keys	init	\N	\N	postgres	localhost	2026-12-24 10:11:51.489777+00	\N	postgres
2	policies	insert	\N	{"po_name": "admin_data_access", "po_value": "on"}	postgres	localhost	2026-12-24 10:11:51.49037+00	\N	postgres
3	policies	insert	\N	{"po_name": "owner_can_destroy", "po_value": "off"}	postgres	localhost	2026-12-24 10:11:51.490651+00	\N	postgres
4	policies	insert	\N	{"po_name": "enforce_expiry", "po_value": "on"}	postgres	localhost	2026-12-24 10:11:51.490917+00	\N	postgres
5	policies	insert	\N	{"po_name": "require_gssapi", "po_value": "off"}	postgres	localhost	2026-12-24 10:11:51.49118+00	\N	postgres
6	policies	insert	\N	{"po_name": "standby_get", "po_value": "refuse"}	postgres	localhost	2026-12-24 10:11:51.502302+00	\N	postgres
7	policies	insert	\N	{"po_name": "versions_kept", "po_value": "10"}	postgres	localhost	2026-12-24 10:11:51.50263+00	\N	postgres
8	policies	insert	\N	{"po_name": "max_object_size", "po_value": "64MB"}	postgres	localhost	2026-12-24 10:11:51.502917+00	\N	postgres
9	policies	insert	\N	{"po_name": "session_timeout", "po_value": "20min"}	postgres	localhost	2026-12-24 10:11:51.503186+00	\N	postgres
10	policies	insert	\N	{"po_name": "mapping_scope_type", "po_value": "global"}	postgres	localhost	2026-12-24 10:11:51.504044+00	\N	postgres
11	auth_methods	insert	\N	{"am_name": "password", "am_enabled": true, "am_function": null, "am_supplemental": null, "am_function_owner": null, "am_supplemental_owner": null}	postgres	localhost	2026-12-24 10:11:51.504589+00	\N	postgres
12	auth_methods	insert	\N	{"am_name": "gssapi", "am_enabled": true, "am_function": null, "am_supplemental": null, "am_function_owner": null, "am_supplemental_owner": null}	postgres	localhost	2026-12-24 10:11:51.504892+00	\N	postgres
13	enctypes	insert	\N	{"en_name": "aes128-cts-hmac-sha1-96"}	postgres	localhost	2026-12-24 10:11:51.505488+00	\N	postgres
14	enctypes	insert	\N	{"en_name": "aes256-cts-hmac-sha1-96"}	postgres	localhost	2026-12-24 10:11:51.505675+00	\N	postgres
15	enctypes	insert	\N	{"en_name": "aes128-cts-hmac-sha256-128"}	postgres	localhost	2026-12-24 10:11:51.505854+00	\N	postgres
16	enctypes	insert	\N	{"en_name": "aes256-cts-hmac-sha384-192"}	postgres	localhost	2026-12-24 10:11:51.506033+00	\N	postgres
17	policies	update	{"po_name": "versions_kept", "po_value": "10"}	{"po_name": "versions_kept", "po_value": "5"}	postgres	localhost	2026-12-24 10:11:51.512759+00	\N	postgres
18	types	insert	\N	{"ty_name": "pin", "ty_class": "registered", "ty_function": "public.pin()", "ty_function_owner": "postgres"}	postgres	localhost	2026-12-24 10:11:51.525593+00	\N	postgres
19	acl_schemes	insert	\N	{"as_name": "same", "as_class": "registered", "as_function": "public.same(text,text,text,text)", "as_function_owner": "postgres"}	postgres	localhost	2026-12-24 10:11:51.528811+00	\N	postgres
20	hooks	insert	\N	{"ho_name": "verify_name", "ho_function": "public.no_tabs(text,text,text)", "ho_function_owner": "postgres"}	postgres	localhost	2026-12-24 10:11:51.533278+00	\N	postgres
21	auth_methods	insert	\N	{"am_name": "word", "am_enabled": true, "am_function": "public.knows_word(text,text,text)", "am_supplemental": null, "am_function_owner": "postgres", "am_supplemental_owner": null}	postgres	localhost	2026-12-24 10:11:51.536668+00	\N	postgres
22	users	insert	\N	{"us_id": 1, "us_name": "alice", "us_db_role": null, "us_disabled": false, "us_attributes": {"desk": 7}}	admin	localhost	2026-12-24 10:11:51.547101+00	\N	postgres
23	scopes	insert	\N	{"type": "personal", "sc_id": 100, "sc_key": "alice", "sc_link": null, "sc_type": 2, "sc_user": 1}	admin	localhost	2026-12-24 10:11:51.552666+00	\N	postgres
24	passwords	set password	\N	{"user": "alice", "pw_user": 1}	admin	localhost	2026-12-24 10:11:51.651983+00	\N	postgres
25	users	insert	\N	{"us_id": 2, "us_name": "bob", "us_db_role": null, "us_disabled": false, "us_attributes": {}}	admin	localhost	2026-12-24 10:11:51.653049+00	\N	postgres
26	scopes	insert	\N	{"type": "personal", "sc_id": 101, "sc_key": "bob", "sc_link": null, "sc_type": 2, "sc_user": 2}	admin	localhost	2026-12-24 10:11:51.653574+00	\N	postgres
27	users	insert	\N	{"us_id": 3, "us_name": "carol", "us_db_role": null, "us_disabled": false, "us_attributes": {}}	admin	localhost	2026-12-24 10:11:51.654152+00	\N	postgres
28	scopes	insert	\N	{"type": "personal", "sc_id": 102, "sc_key": "carol", "sc_link": null, "sc_type": 2, "sc_user": 3}	admin	localhost	2026-12-24 10:11:51.654626+00	\N	postgres
29	groups	insert	\N	{"gr_id": 1, "gr_name": "staff", "gr_linked": false, "gr_attributes": {}}	admin	localhost	2026-12-24 10:11:51.660874+00	\N	postgres
30	group_members	insert	\N	{"user": "alice", "group": "staff", "gm_user": 1, "gm_group": 1}	admin	localhost	2026-12-24 10:11:51.664873+00	\N	postgres
31	group_members	insert	\N	{"user": "bob", "group": "staff", "gm_user": 2, "gm_group": 1}	admin	localhost	2026-12-24 10:11:51.665505+00	\N	postgres
32	rules	insert	\N	{"group": "staff", "ru_user": null, "ru_group": 1, "ru_allows": true, "ru_target": "wiki", "ru_privilege": "edit"}	admin	localhost	2026-12-24 10:11:51.672642+00	\N	postgres
33	rules	insert	\N	{"user": "bob", "ru_user": 2, "ru_group": null, "ru_allows": false, "ru_target": "wiki", "ru_privilege": "edit"}	admin	localhost	2026-12-24 10:11:51.673423+00	\N	postgres
34	scope_types	insert	\N	{"sy_id": 100, "sy_name": "org", "sy_comment": null}	admin	localhost	2026-12-24 10:11:51.6763+00	\N	postgres
35	scope_types	insert	\N	{"sy_id": 101, "sy_name": "project", "sy_comment": null}	admin	localhost	2026-12-24 10:11:51.676666+00	\N	postgres
36	privileges	insert	\N	{"pr_id": 100, "pr_name": "read", "pr_comment": null, "pr_promote_to": null}	admin	localhost	2026-12-24 10:11:51.680545+00	\N	postgres
37	privileges	insert	\N	{"pr_id": 101, "pr_name": "write", "pr_comment": null, "pr_promote_to": null}	admin	localhost	2026-12-24 10:11:51.680876+00	\N	postgres
38	role_types	insert	\N	{"rt_id": 100, "rt_name": "job", "rt_comment": null}	admin	localhost	2026-12-24 10:11:51.683231+00	\N	postgres
39	roles	insert	\N	{"ro_id": 100, "ro_name": "viewer", "ro_type": 1, "ro_comment": null, "ro_implicit": false, "ro_immutable": false}	admin	localhost	2026-12-24 10:11:51.689266+00	\N	postgres
40	roles	insert	\N	{"ro_id": 101, "ro_name": "editor", "ro_type": 100, "ro_comment": null, "ro_implicit": false, "ro_immutable": false}	admin	localhost	2026-12-24 10:11:51.689808+00	\N	postgres
41	role_privileges	insert	\N	{"role": "viewer", "rp_role": 100, "privilege": "read", "rp_privilege": 100}	admin	localhost	2026-12-24 10:11:51.695501+00	\N	postgres
70	namespaces	insert	\N	{"ns_prefix": "shop:", "ns_managers": null}	postgres	localhost	2026-12-24 10:11:52.018208+00	\N	postgres
42	role_privileges	insert	\N	{"role": "editor", "rp_role": 101, "privilege": "write", "rp_privilege": 101}	admin	localhost	2026-12-24 10:11:51.696186+00	\N	postgres
43	role_roles	insert	\N	{"role": "editor", "scope": "global", "rr_role": 101, "included": "viewer", "rr_scope": 1, "rr_included": 100}	admin	localhost	2026-12-24 10:11:51.698789+00	\N	postgres
44	global_acls	insert	\N	{"ga_acl": 2, "ga_capability": "audit"}	admin	localhost	2026-12-24 10:11:51.720875+00	\N	postgres
45	data_keys	rotate	\N	{"key": 2}	postgres	localhost	2026-12-24 10:11:51.777281+00	\N	postgres
46	sync_targets	insert	\N	{"st_name": "legacy"}	admin	localhost	2026-12-24 10:11:51.7968+00	\N	postgres
47	links	insert	\N	{"li_id": 1, "li_part": "public.orgs", "li_type": 100, "li_roles": null, "li_table": "public.orgs", "li_prefix": "", "li_key_column": "id", "li_parent_type": null, "li_role_column": null, "li_user_column": null, "li_creator_role": null, "li_group_column": null, "li_parent_column": null, "li_expires_column": null}	postgres	localhost	2026-12-24 10:11:51.843226+00	\N	postgres
48	scopes	insert	\N	{"type": "org", "sc_id": 103, "sc_key": "1", "sc_link": 1, "sc_type": 100, "sc_user": null}	postgres	localhost	2026-12-24 10:11:51.855747+00	\N	postgres
49	scopes	insert	\N	{"type": "org", "sc_id": 104, "sc_key": "2", "sc_link": 1, "sc_type": 100, "sc_user": null}	postgres	localhost	2026-12-24 10:11:51.855784+00	\N	postgres
50	links	insert	\N	{"li_id": 2, "li_part": "public.projects", "li_type": 101, "li_roles": null, "li_table": "public.projects", "li_prefix": "", "li_key_column": "id", "li_parent_type": 100, "li_role_column": null, "li_user_column": null, "li_creator_role": null, "li_group_column": null, "li_parent_column": "org", "li_expires_column": null}	postgres	localhost	2026-12-24 10:11:51.861712+00	\N	postgres
51	links	insert	\N	{"li_id": 3, "li_part": "public.zone_1", "li_type": 101, "li_roles": null, "li_table": "public.projects", "li_prefix": "", "li_key_column": "id", "li_parent_type": 100, "li_role_column": null, "li_user_column": null, "li_creator_role": null, "li_group_column": null, "li_parent_column": "org", "li_expires_column": null}	postgres	localhost	2026-12-24 10:11:51.862062+00	\N	postgres
52	links	insert	\N	{"li_id": 4, "li_part": "public.zone_2", "li_type": 101, "li_roles": null, "li_table": "public.projects", "li_prefix": "", "li_key_column": "id", "li_parent_type": 100, "li_role_column": null, "li_user_column": null, "li_creator_role": null, "li_group_column": null, "li_parent_column": "org", "li_expires_column": null}	postgres	localhost	2026-12-24 10:11:51.862416+00	\N	postgres
53	scopes	insert	\N	{"type": "project", "sc_id": 105, "sc_key": "10", "sc_link": 3, "sc_type": 101, "sc_user": null}	postgres	localhost	2026-12-24 10:11:51.880241+00	\N	postgres
54	scope_parents	insert	\N	{"scope": "project:10", "parent": "org:1", "sp_scope": 105, "sp_linked": true, "sp_parent": 103}	postgres	localhost	2026-12-24 10:11:51.881579+00	\N	postgres
55	scopes	insert	\N	{"type": "project", "sc_id": 106, "sc_key": "20", "sc_link": 4, "sc_type": 101, "sc_user": null}	postgres	localhost	2026-12-24 10:11:51.882753+00	\N	postgres
56	scope_parents	insert	\N	{"scope": "project:20", "parent": "org:2", "sp_scope": 106, "sp_linked": true, "sp_parent": 104}	postgres	localhost	2026-12-24 10:11:51.885726+00	\N	postgres
57	links	insert	\N	{"li_id": 5, "li_part": "public.members", "li_type": 100, "li_roles": [100, 101], "li_table": "public.members", "li_prefix": "", "li_key_column": "org", "li_parent_type": null, "li_role_column": "role", "li_user_column": "who", "li_creator_role": null, "li_group_column": null, "li_parent_column": null, "li_expires_column": null}	postgres	localhost	2026-12-24 10:11:51.899097+00	\N	postgres
58	assignments	insert	\N	{"role": "editor", "user": "alice", "scope": "org:1", "ag_link": 5, "ag_role": 101, "ag_user": 1, "ag_group": null, "ag_scope": 103, "ag_source": "ec2222a4213ce3cb41d1df57a580f148", "ag_expires": null, "ag_everyone": false, "ag_former_name": null}	postgres	localhost	2026-12-24 10:11:51.910589+00	\N	postgres
59	assignments	insert	\N	{"role": "editor", "user": "bob", "scope": "org:2", "ag_link": 5, "ag_role": 101, "ag_user": 2, "ag_group": null, "ag_scope": 104, "ag_source": "41629e32dde6eaa60f1f2f803c7e88dc", "ag_expires": null, "ag_everyone": false, "ag_former_name": null}	postgres	localhost	2026-12-24 10:11:51.910631+00	\N	postgres
60	protected tables	protect	\N	{"by": "scope", "also": false, "type": "org", "table": "public.projects", "column": "org", "inherit": true, "read_privilege": "read", "write_privilege": "write"}	postgres	localhost	2026-12-24 10:11:51.94167+00	\N	postgres
61	protected tables	protect	\N	{"by": "acl", "also": false, "table": "public.notes", "read_column": "acl", "write_column": "acl"}	postgres	localhost	2026-12-24 10:11:51.946042+00	\N	postgres
62	assignments	insert	\N	{"role": "viewer", "user": "carol", "scope": "project:20", "ag_link": null, "ag_role": 100, "ag_user": 3, "ag_group": null, "ag_scope": 106, "ag_source": null, "ag_expires": null, "ag_everyone": false, "ag_former_name": null}	postgres	localhost	2026-12-24 10:11:51.953433+00	\N	postgres
63	role_aliases	insert	\N	{"role": "viewer", "scope": "org:1", "ra_name": "guest", "ra_role": 100, "ra_scope": 103}	postgres	localhost	2026-12-24 10:11:51.957512+00	\N	postgres
64	users	insert	\N	{"us_id": 4, "us_name": "gone", "us_db_role": null, "us_disabled": false, "us_attributes": {}}	postgres	localhost	2026-12-24 10:11:51.958925+00	\N	postgres
65	scopes	insert	\N	{"type": "personal", "sc_id": 107, "sc_key": "gone", "sc_link": null, "sc_type": 2, "sc_user": 4}	postgres	localhost	2026-12-24 10:11:51.964173+00	\N	postgres
66	assignments	insert	\N	{"role": "viewer", "user": "gone", "scope": "org:1", "ag_link": 5, "ag_role": 100, "ag_user": 4, "ag_group": null, "ag_scope": 103, "ag_source": "ffaccbf2ab57dff841cbfaf80b3841c7", "ag_expires": null, "ag_everyone": false, "ag_former_name": null}	postgres	localhost	2026-12-24 10:11:51.971764+00	\N	postgres
67	assignments	delete	{"role": "viewer", "user": "gone", "scope": "org:1", "ag_link": 5, "ag_role": 100, "ag_user": 4, "ag_group": null, "ag_scope": 103, "ag_source": "ffaccbf2ab57dff841cbfaf80b3841c7", "ag_expires": null, "ag_everyone": false, "ag_former_name": null}	\N	postgres	localhost	2026-12-24 10:11:51.984952+00	\N	postgres
68	users	delete	{"us_id": 4, "us_name": "gone", "us_db_role": null, "us_disabled": false, "us_attributes": {}}	\N	postgres	localhost	2026-12-24 10:11:51.997725+00	\N	postgres
69	scopes	delete	{"type": "personal", "sc_id": 107, "sc_key": "gone", "sc_link": null, "sc_type": 2, "sc_user": 4}	\N	postgres	localhost	2026-12-24 10:11:51.999181+00	\N	postgres
71	links	insert	\N	{"li_id": 6, "li_part": "public.teammates", "li_type": 1, "li_roles": [], "li_table": "public.teammates", "li_prefix": "shop:", "li_key_column": null, "li_parent_type": null, "li_role_column": null, "li_user_column": "who", "li_creator_role": null, "li_group_column": "team", "li_parent_column": null, "li_expires_column": null}	postgres	localhost	2026-12-24 10:11:52.025631+00	\N	postgres
72	users	insert	\N	{"us_id": 5, "us_name": "shop:1", "us_db_role": null, "us_disabled": false, "us_attributes": {}}	postgres	localhost	2026-12-24 10:11:52.042389+00	\N	postgres
73	scopes	insert	\N	{"type": "personal", "sc_id": 108, "sc_key": "shop:1", "sc_link": null, "sc_type": 2, "sc_user": 5}	postgres	localhost	2026-12-24 10:11:52.042892+00	\N	postgres
74	groups	insert	\N	{"gr_id": 2, "gr_name": "shop:red", "gr_linked": true, "gr_attributes": {}}	postgres	localhost	2026-12-24 10:11:52.044922+00	\N	postgres
75	linked_members	insert	\N	{"user": "shop:1", "group": "shop:red", "lm_link": 6, "lm_user": 5, "lm_group": 2, "lm_source": "a09c044c4544ba015e5a06c2c7766806", "lm_former_name": null}	postgres	localhost	2026-12-24 10:11:52.045986+00	\N	postgres
76	groups	insert	\N	{"gr_id": 3, "gr_name": "shop:all", "gr_linked": false, "gr_attributes": {}}	postgres	localhost	2026-12-24 10:11:52.049562+00	\N	postgres
77	group_groups	insert	\N	{"group": "shop:all", "member": "shop:red", "gg_group": 3, "gg_member": 2}	postgres	localhost	2026-12-24 10:11:52.050639+00	\N	postgres
78	assignments	insert	\N	{"role": "viewer", "group": "shop:all", "scope": "org:2", "ag_link": null, "ag_role": 100, "ag_user": null, "ag_group": 3, "ag_scope": 104, "ag_source": null, "ag_expires": "2999-01-01T00:00:00+00:00", "ag_everyone": false, "ag_former_name": null}	postgres	localhost	2026-12-24 10:11:52.05347+00	\N	postgres
79	tokens	create	\N	{"tk_id": 1, "tk_parent": null, "tk_comment": null, "tk_expires": "2999-01-01 00:00:00", "tk_principal": "shop:1"}	postgres	localhost	2026-12-24 10:11:52.058918+00	\N	postgres
80	issuers	insert	\N	{"is_id": 1, "is_keys": null, "is_issuer": "issuer", "is_prefix": "shop:", "is_audience": "audience", "is_keys_url": null, "is_subject_claim": "sub"}	postgres	localhost	2026-12-24 10:11:52.064275+00	\N	postgres
\.
COPY wallet.admin_journal (ad_id, ad_subject, ad_action, ad_old, ad_new, ad_by, ad_from, ad_on, ad_via, ad_login) FROM stdin;
\.
COPY wallet.assignments (ag_user, ag_role, ag_scope, ag_link, ag_source, ag_former_name, ag_group, ag_everyone, ag_expires) FROM stdin;
1	101	103	5	ec2222a4213ce3cb41d1df57a580f148	\N	\N	f	\N
2	101	104	5	41629e32dde6eaa60f1f2f803c7e88dc	\N	\N	f	\N
3	100	106	\N	\N	\N	\N	f	\N
\N	100	104	\N	\N	\N	3	f	2999-01-01 00:00:00+00
\.
COPY wallet.auth_methods (am_name, am_enabled, am_function, am_function_owner, am_supplemental, am_supplemental_owner) FROM stdin;
password	t	\N	\N	\N	\N
gssapi	t	\N	\N	\N	\N
word	t	public.knows_word(text,text,text)	postgres	\N	\N
\.
COPY wallet.data_keys (dk_id, dk_wrapped, dk_created_on, dk_label) FROM stdin;
1	\\x0161bb4c02a0f1bbf86890bc71488b6afb81e56f61af2281be3c0c68fcaf678943e574cddeb473265fd29127be11746e1a7215f659a9013375e40929bf031cb3e2ea686c22b686c6af	2026-12-24 10:11:51.48872+00	\\x53fe0d4089b68d90c203b7228106a00e
2	\\x01c74755aababcf0efefa9c6f8423c155bfddc770790a7f9f05c2bf764142405c69ae2b611aa44d5325941e0e528855c4f92f6e9d728d9693ccc13b0d34fb82fe65705f6fbb2801881	2026-12-24 10:11:51.777098+00	\\x5c9292ed4aed2832f03a7ab13ed8f092
\.
COPY wallet.denial_journal (dn_id, dn_action, dn_type, dn_name, dn_message, dn_by, dn_from, dn_on, dn_via, dn_login, dn_count) FROM stdin;
1	get	file	db	bob not authorized to get file:db	bob	localhost	2026-12-24 10:11:52.170589+00	\N	bob	1
\.
COPY wallet.denials (dn_id, dn_action, dn_type, dn_name, dn_message, dn_by, dn_from, dn_on, dn_via, dn_login, dn_count) FROM stdin;
\.
COPY wallet.types (ty_name, ty_class, ty_function, ty_function_owner) FROM stdin;
pin	registered	public.pin()	postgres
\.
COPY wallet.objects (ob_type, ob_name, ob_owner, ob_acl_get, ob_acl_store, ob_acl_show, ob_acl_destroy, ob_acl_flags, ob_expires, ob_created_by, ob_created_from, ob_created_on, ob_stored_by, ob_stored_from, ob_stored_on, ob_comment, ob_id, ob_version) FROM stdin;
file	clé à molette	3	\N	\N	\N	\N	\N	\N	admin	localhost	2026-12-24 10:11:51.735882+00	admin	localhost	2026-12-24 10:11:51.738054+00	\N	6	1
password	frozen	2	\N	\N	\N	\N	\N	\N	admin	localhost	2026-12-24 10:11:51.753414+00	admin	localhost	2026-12-24 10:11:51.759943+00	back\\slash	11	2
file	db	2	\N	\N	\N	\N	\N	\N	admin	localhost	2026-12-24 10:11:51.723701+00	admin	localhost	2026-12-24 10:11:51.780677+00	\N	1	3
pin	door	3	\N	\N	\N	\N	\N	\N	admin	localhost	2026-12-24 10:11:51.787958+00	\N	\N	\N	\N	21	1
keytab	service/web	\N	\N	\N	\N	\N	\N	\N	admin	localhost	2026-12-24 10:11:52.066054+00	\N	\N	\N	\N	25	0
duo	vpn	\N	\N	\N	\N	\N	\N	\N	admin	localhost	2026-12-24 10:11:52.066054+00	\N	\N	\N	\N	26	0
\.
COPY wallet.duo (du_name, du_type, du_key) FROM stdin;
vpn	duo	DIXXXXXXXXXXXXXXXXXX
\.
COPY wallet.enctypes (en_name) FROM stdin;
aes128-cts-hmac-sha1-96
aes256-cts-hmac-sha1-96
aes128-cts-hmac-sha256-128
aes256-cts-hmac-sha384-192
camellia256-cts-cmac
\.
COPY wallet.flags (fl_type, fl_name, fl_flag) FROM stdin;
password	frozen	locked
\.
COPY wallet.global_acls (ga_capability, ga_acl) FROM stdin;
audit	2
\.
COPY wallet.group_groups (gg_group, gg_member) FROM stdin;
3	2
\.
COPY wallet.group_members (gm_group, gm_user) FROM stdin;
1	1
1	2
\.
COPY wallet.hooks (ho_name, ho_function, ho_function_owner) FROM stdin;
verify_name	public.no_tabs(text,text,text)	postgres
\.
COPY wallet.namespaces (ns_prefix, ns_managers) FROM stdin;
shop:	\N
\.
COPY wallet.issuers (is_id, is_prefix, is_issuer, is_audience, is_keys, is_keys_url, is_subject_claim) FROM stdin;
1	shop:	issuer	audience	\N	\N	sub
\.
COPY wallet.issuer_secrets (ik_issuer, ik_key, ik_data) FROM stdin;
1	2	\\x01b1c4b292659e53435029bcffd59c4af067623a1ce58151882a84ee4ced8d466f95f9438f81c24922db5cdc7545c91ca13311896ce6666f30728c2670c262bc664511ee474c751e2d187217b234713e7a071c0eb667a466702adfe542404cbbff49df12e3f19b6edc5e282444ba02267cd3bd
\.
COPY wallet.keytab_enctypes (ke_name, ke_enctype, ke_type) FROM stdin;
service/web	camellia256-cts-cmac	keytab
\.
COPY wallet.sync_targets (st_name) FROM stdin;
legacy
\.
COPY wallet.keytab_sync (ks_name, ks_target, ks_type) FROM stdin;
service/web	legacy	keytab
\.
COPY wallet.linked_members (lm_group, lm_user, lm_link, lm_source, lm_former_name) FROM stdin;
2	5	6	a09c044c4544ba015e5a06c2c7766806	\N
\.
COPY wallet.object_history (oh_id, oh_type, oh_name, oh_action, oh_field, oh_type_field, oh_old, oh_new, oh_by, oh_from, oh_on, oh_via, oh_object, oh_version, oh_login) FROM stdin;
2	file	db	create	\N	\N	\N	\N	admin	localhost	2026-12-24 10:11:51.724175+00	\N	1	\N	postgres
3	file	db	set	owner	\N	\N	2	admin	localhost	2026-12-24 10:11:51.724547+00	\N	1	\N	postgres
4	file	db	store	\N	\N	\N	\N	admin	localhost	2026-12-24 10:11:51.728714+00	\N	1	1	postgres
5	file	db	store	\N	\N	\N	\N	admin	localhost	2026-12-24 10:11:51.732013+00	\N	1	2	postgres
7	file	old	create	\N	\N	\N	\N	admin	localhost	2026-12-24 10:11:51.736116+00	\N	6	\N	postgres
8	file	old	set	owner	\N	\N	3	admin	localhost	2026-12-24 10:11:51.736254+00	\N	6	\N	postgres
9	file	old	store	\N	\N	\N	\N	admin	localhost	2026-12-24 10:11:51.738259+00	\N	6	1	postgres
10	file	clé à molette	rename	\N	\N	old	clé à molette	admin	localhost	2026-12-24 10:11:51.7499+00	\N	6	\N	postgres
12	password	frozen	create	\N	\N	\N	\N	admin	localhost	2026-12-24 10:11:51.753658+00	\N	11	\N	postgres
13	password	frozen	set	owner	\N	\N	2	admin	localhost	2026-12-24 10:11:51.753803+00	\N	11	\N	postgres
14	password	frozen	store	\N	\N	\N	\N	admin	localhost	2026-12-24 10:11:51.760174+00	\N	11	2	postgres
15	password	frozen	set	comment	\N	\N	back\\slash	admin	localhost	2026-12-24 10:11:51.765819+00	\N	11	\N	postgres
16	password	frozen	set	flags	\N	\N	locked	admin	localhost	2026-12-24 10:11:51.767075+00	\N	11	\N	postgres
18	file	doomed	create	\N	\N	\N	\N	admin	localhost	2026-12-24 10:11:51.768438+00	\N	17	\N	postgres
19	file	doomed	destroy	\N	\N	\N	\N	admin	localhost	2026-12-24 10:11:51.772841+00	\N	17	\N	postgres
20	file	db	store	\N	\N	\N	\N	admin	localhost	2026-12-24 10:11:51.780909+00	\N	1	3	postgres
22	pin	door	create	\N	\N	\N	\N	admin	localhost	2026-12-24 10:11:51.788232+00	\N	21	\N	postgres
23	pin	door	set	owner	\N	\N	3	admin	localhost	2026-12-24 10:11:51.788413+00	\N	21	\N	postgres
\.
COPY wallet.object_journal (oh_id, oh_type, oh_name, oh_action, oh_field, oh_type_field, oh_old, oh_new, oh_by, oh_from, oh_on, oh_via, oh_object, oh_version, oh_login) FROM stdin;
24	pin	door	get	\N	\N	\N	\N	admin	localhost	2026-12-24 10:11:51.789948+00	\N	21	1	postgres
27	file	db	get	\N	\N	\N	\N	alice	localhost	2026-12-24 10:11:52.113859+00	\N	1	3	alice
\.
COPY wallet.object_versions (ov_object, ov_version, ov_key, ov_by, ov_from, ov_on, ov_data) FROM stdin;
1	1	1	admin	localhost	2026-12-24 10:11:51.728332+00	\\x01ecfda3ce04d111a1e8d2a19ec2be02602c5a4d1cdc749aa194ff772baa3eb72f4d859ee7a54f883e46a211
1	2	1	admin	localhost	2026-12-24 10:11:51.731801+00	\\x0107754f4fc005fad864d6ae06669da0fa52e435955b55b2f146177eb656d86def74381d395327ff0196b95b
6	1	1	admin	localhost	2026-12-24 10:11:51.738054+00	\\x01c9d5e22e93251cfaf1ce42bee659b962603bbde10f0361217cb90f65889768b829a6dd97e02f0ca5715f96145e12ecfd4b764f64a880b083e2696c15d875061b039176fb54b82d29dcad989c076c70be20e33fbfe3a074ecee319ec2f674cdc4a864e96c55e1b1869bf8578e779e051e9b17c3dc5f32310d047c6ca8f674679dc4cc106353029909695702610863fe04d52a195852300f511f0699d6af94d9636bea4268febe185e0b8eb98e5d927363a455c0dd8b80cb2d8257f7969279ff88fe08e62c624fc8de3e1f3ee7b7333937c1455e60f98fa7fca8748354f1941a433cf4a20cdbb60b2cf84f2a7b976524d239c3bf4aab0ef25ef0b716e60922601a2f0b6d64b4670fb063b76b566abacc35ade1120b8999cfe20b8ce040b645ebfff7e92ad0844ea833f1efb2d3a21e92c65036c3bf69eddc9ef3aff90e156a9ba3b57c634cb8764c627668b32f739f3a187c92cecd25a6a59eb59be1ae4beb7fc00c177a7eae0a5e4d05206cdce91a5c8b6edf61323e7a00c328383ed6c76c3debad0a7c4f133ff19e50c58a545fc9e3fe8ebf3a934a25c7a26d4a6684046b17154e8b383b596db275cbc3e9fdaea51a9e4b2cd55ba4f3ffde9043611f2d46a69dd05aabe581714e580ab3d4602e5c3ce1604ab0f75b2eed39819722b77d380e7beb6f3c09d38fd17b62e3a8cc9ca98e810eb989593ec79e6bc283394ece9864a0b00aa248fbaa3079ec0b6f7aeda388c10315402385326f1b4beb1fe7e630d40820060309f0df0ca49250cfc7bb631dd4d7ad32f1e197b23e806fcf8ac03418f26d9a00dc06bbc7ac17c22056a4403430da945bf7fd27457cf867a5524c6a09bd810f722027cbd186fbf33cb05a8b054af14c67f4ea91149bd800bd93ea97c8eac83085f20b88b559740f9c76234aa6a4f88e76722650da22f51f9a419c99c08e9d97ef5360d285a8289ee58a14e5b5ecf4773fc26b02521cdf0329ca3544040c2c404ca121d93f688ab1e7b2aa1af2ce6b2f6088d0ad773546d3ef7e47f95a6bd71abb14189e4f5a7c03e9f3da02551eec77fe08462384e28404e4850c636c3e9d240fe5642e8630ddb89c4521e0ffd160df3eb4017f56ff53834f559ba9bc924e73205f5f6c9772bae018b4ef6477cb43cb48a16414de831531d2eb737bc686ce7359a0ffa8043d0224f9db66d5da6925dd9fee8673923a1e4b35b66d4b8384a89e17e7a6e624cca8add70c2ed8bfa194ff5738b4cd1f0f916c67e78be8faff8efd882ba3945ced125bd9268a17186c1a773c4a25e183ab0f4f8797352cfd0da18a7efe7288e3469e49f06af3d59b357efeda66f9d143d5b2e34b79fdf1f242950e0cba9965d1d705310fcd1690c352c75de5df2ba5d4923ba92fc350e14708c6b8927cb11ed33fb3411142c87c59b03b238b6be083c1feb006f5f4a9a59e73f9a6e435ee420b0ac88c0e571c7abbd71b0656f2133bfa9ec5937abd529ef65f2dc14918baf1e19b6c5ed3a79d121a8bb007e613369b7e121cefc71ba9fcfe875e2155b151e29436b6b2049e0bcd5a1d3e8fea5b8900e6012914139c8505237d91e443ce43a62c1e4c9fba1b40556a9479e8cf8b52b91c06a4d6652157452da06e219b3b5759f5e00e450f236bbc938882913c73c060f2ab5acfd7a163e00f163c84b5c8db605d3ba9b99aa8f3801a878a05cf6b9afb0ca83e1bba1c401f4fb3a591c450623846bdc7b932f18775baf236609420982068ae8db58bad03ca6e83f473b9818542d550ff3462926f741568a5168873d876626a1a9aba0b16f8912748e0b31f9202d3e78402f6b97c5e166be73e72c1f1d57952c6c2ce3fb702d07a9514a6e47574d9de21b57bc784d2ea497d12d8aa9dd75434adab12a75337d2042d13a305e39e4aeeca9a9915000728c6f6d5f4fca147de4cf07b8d743dd8e9140de0c074b69374777f3bcf458f286458c427ecb30d428d7eec7ee3f8dda7751e46c48f581fbe913123289f571d678c7a2b13bacac866e60af022092623488e4f178df73e622b0c888c10e2e645794ccd4db2d7d2c027069982a207c2b5897c62d17989c6535934b1355c540044dc6c60bbad1da9e69af58c2d21b79d0d39f8e3366108c5bf7adcabcaf80f46085a9b1e2eef8e92d6ae9ce9d84ec18b6adf6ab323616fa51be0fe49499352d67080b70c05f9a1c336058f7ed9348d6faa1115d2b41d69d119569ea3c13f3c931788dbb2ff4615a033ccaab62379ddbd962858c88e361f0b2b4ad14ab34b24a05e30b622c7ee9c08111ad87a1b7603e982b68d325d9e7a6b2c90295a6dc47f35a742a7a9ba71bd90f046d1690b81bd8b92cb213d48be26af2631705e8c399b25fb72a80c4c95732e8cb85ab5266a7683121423dfd66aab04eed600295dde28e53ac602fc7554e4c61ceaa378715eb42478f09c14682e9d0f1f25708edd42c05cb271fd55babb3bbf388a74d448793fd94fc544771be5f69f234cb156dc8e7ad334a0a1469160992423d1a46ef9ed691a14044490c4efb7fb2aee73c626e76a904d8a4ccc3b7f1548f69083b7d1f26b3670e68fb51b6f0652853ca265884373d0e88c5c60e96a5e47dda4034c20afac52141b82e5c50de95aaca46d13f9d70c665850b370429269180a33ab3cd3424f4b4a744245452a6e0959300973c8fde33ef6b59d8b34d2a32c5870b0c020cf55769662ea238901fa3a8b272bcc83b6137f1502f26602e81e8f999909546b13bfd8c82300d21e00bb59daafa026a9836ef80614e32e86ec3a8150cedd6339b90f019030d9c276e0d22788df0740a28a42b15919a27df6bdaac377043f9383bf50920907a96183b043c915086a2f079fa329697503a392045498cef15e503eae6536e121dd3675ad0b2438d07599ef150db394d2a582d6869cf6b1646c6d222efcf4d494cca7793317fab5e2139f6986ede11798b314bc48ebf48aba421adff5fe42172757a2f7c50d0fe977a2fdb0eb2743dae78d377b7e55afa7abde7e934e18bcb6af61937292dd3fcd029c7be0a2e2c08a03e2206c7e24b444bb3867bf59c3358d471069be6e270cf83d90d1a70495a1baf441565ce6ff9b1f15b58e6cf8bf96b4d122a50f6d5ac30dd3446eb2b76c28c3b124a738b45f88a91f579fb9e25bde7f0be747b9fce79c45127d48d5664cb0180eb3e4c2b452c2ceb88435b15678ec84048a9e58fe0fe129a4f99f8019f39b00f2cb029a5e6a35deb7fe12bc0a18bf1010882ab4c518b0141c05f5d65ce84d08d198e61c02fa47b61c7860e071f11a952939d2a6365cec0b1a5a51a4deeb03d2f33f97d67b67a10711a8105e85028038572d17caf6e2a176f73f6d11ddec24902919d205c09b34e8dddbac7a681c8f5c0e16e7dbfce8e8b3f88fb8664776369dc3069931cc38298ce4bd7edaa260800c4d5e73ad4a861f36ebe204
11	1	1	admin	localhost	2026-12-24 10:11:51.754109+00	\\x01ed879449a43d8f2441d9e73fbb41c15f2e4ceb4097bbeea8b0f7f96390c3301cb51cf99d096ef1280c22bf1f2b83a4719660fa007bb584093bcd20bb198894f12648703f8eab83de
11	2	1	admin	localhost	2026-12-24 10:11:51.759943+00	\\x010720986e719b9192cf06730859d26bd67b62799d00a0fd458de35281f4d16a1831c69fc087f891c888d3cd
1	3	2	admin	localhost	2026-12-24 10:11:51.780677+00	\\x01f41124460bf037d6ecd56e16ef7c2623096b76576c4b06650dcb878c94ea9ba6977b7655b4192350605b7deb89
21	1	2	admin	localhost	2026-12-24 10:11:51.788819+00	\\x019c961c18bfe7e066fe17bbd2d3d8c645b65fb92724c4a58c13420bcc921140ec31e7a0e1a10a2b2ccc71f2b1
\.
COPY wallet.passwords (pw_user, pw_hash, pw_set_on) FROM stdin;
1	$argon2id$v=19$m=19456,t=2,p=1$sWoDewduaaIDCDjhIIBsIw$YlzSa1u4slCUMuZR03MrCMeDJhiz0ptcdndOjprFxvk	2026-12-24 10:11:51.651368+00
\.
COPY wallet.policies (po_name, po_value) FROM stdin;
admin_data_access	on
owner_can_destroy	off
enforce_expiry	on
require_gssapi	off
standby_get	refuse
max_object_size	64MB
session_timeout	20min
mapping_scope_type	global
versions_kept	5
\.
COPY wallet.privileges (pr_id, pr_name, pr_promote_to, pr_comment) FROM stdin;
100	read	\N	\N
101	write	\N	\N
\.
COPY wallet.protections (pt_table, pt_number, pt_by, pt_column, pt_write_column, pt_type, pt_read_privilege, pt_write_privilege, pt_inherit, pt_writable, pt_prefix) FROM stdin;
public.projects	1	scope	org	\N	org	read	write	t	\N	\N
public.zone_1	1	scope	org	\N	org	read	write	t	\N	\N
public.zone_2	1	scope	org	\N	org	read	write	t	\N	\N
public.notes	1	acl	acl	acl	\N	\N	\N	\N	\N	\N
\.
COPY wallet.role_aliases (ra_scope, ra_role, ra_name) FROM stdin;
103	100	guest
\.
COPY wallet.role_privileges (rp_role, rp_privilege) FROM stdin;
100	100
101	101
\.
COPY wallet.role_roles (rr_scope, rr_role, rr_included) FROM stdin;
1	101	100
\.
COPY wallet.rules (ru_target, ru_privilege, ru_user, ru_group, ru_allows) FROM stdin;
wiki	edit	\N	1	t
wiki	edit	2	\N	f
\.
COPY wallet.scope_parents (sp_scope, sp_parent, sp_linked) FROM stdin;
105	103	t
106	104	t
\.
COPY wallet.tokens (tk_id, tk_principal, tk_hash, tk_expires, tk_revoked, tk_password_on, tk_parent, tk_issuer, tk_comment, tk_created_by, tk_created_on) FROM stdin;
1	shop:1	\\x2b48b582d3fc8bad70dc007b5ecf0928e379d71b8443957829c2bda940b77830	2999-01-01 00:00:00+00	f	\N	\N	\N	\N	postgres	2026-12-24 10:11:52.058531+00
\.
COPY wallet.waiting_rows (wr_table, wr_link, wr_state, wr_type, wr_key, wr_child, wr_source, wr_username, wr_user, wr_role, wr_role_name, wr_group, wr_expires) FROM stdin;
public.members	5	orphaned	100	1	\N	ffaccbf2ab57dff841cbfaf80b3841c7	gone	\N	100	\N	\N	\N
\.
SELECT pg_catalog.setval('wallet.acl_history_ids', 9, true);
SELECT pg_catalog.setval('wallet.acl_ids', 4, true);
SELECT pg_catalog.setval('wallet.admin_history_ids', 80, true);
SELECT pg_catalog.setval('wallet.denials_ids', 1, true);
SELECT pg_catalog.setval('wallet.group_ids', 3, true);
SELECT pg_catalog.setval('wallet.issuer_ids', 1, true);
SELECT pg_catalog.setval('wallet.link_ids', 6, true);
SELECT pg_catalog.setval('wallet.object_history_ids', 27, true);
SELECT pg_catalog.setval('wallet.privilege_ids', 101, true);
SELECT pg_catalog.setval('wallet.role_ids', 101, true);
SELECT pg_catalog.setval('wallet.role_type_ids', 100, true);
SELECT pg_catalog.setval('wallet.scope_ids', 108, true);
SELECT pg_catalog.setval('wallet.scope_type_ids', 101, true);
SELECT pg_catalog.setval('wallet.token_ids', 1, true);
SELECT pg_catalog.setval('wallet.user_ids', 5, true);
ALTER TABLE ONLY public.orgs
    ADD CONSTRAINT orgs_pkey PRIMARY KEY (id);
CREATE TRIGGER "!wallet_follow_inserts" AFTER INSERT ON public.members FOR EACH ROW EXECUTE FUNCTION wallet.follow_link();
ALTER TABLE public.members ENABLE ALWAYS TRIGGER "!wallet_follow_inserts";
CREATE TRIGGER "!wallet_follow_inserts" AFTER INSERT ON public.orgs FOR EACH ROW EXECUTE FUNCTION wallet.follow_link();
ALTER TABLE public.orgs ENABLE ALWAYS TRIGGER "!wallet_follow_inserts";
CREATE TRIGGER "!wallet_follow_inserts" AFTER INSERT ON public.projects FOR EACH ROW EXECUTE FUNCTION wallet.follow_link();
ALTER TABLE public.projects ENABLE ALWAYS TRIGGER "!wallet_follow_inserts";
CREATE TRIGGER "!wallet_follow_inserts" AFTER INSERT ON public.teammates FOR EACH ROW EXECUTE FUNCTION wallet.follow_link();
ALTER TABLE public.teammates ENABLE ALWAYS TRIGGER "!wallet_follow_inserts";
CREATE TRIGGER wallet_check_rows AFTER INSERT ON public.members FOR EACH ROW WHEN (false) EXECUTE FUNCTION wallet.follow_link();
CREATE TRIGGER wallet_check_rows AFTER INSERT ON public.orgs FOR EACH ROW WHEN (false) EXECUTE FUNCTION wallet.follow_link();
CREATE TRIGGER wallet_check_rows AFTER INSERT ON public.projects FOR EACH ROW WHEN (false) EXECUTE FUNCTION wallet.follow_link();
CREATE TRIGGER wallet_check_rows AFTER INSERT ON public.teammates FOR EACH ROW WHEN (false) EXECUTE FUNCTION wallet.follow_link();
CREATE TRIGGER wallet_follow_rows AFTER DELETE ON public.members FOR EACH ROW EXECUTE FUNCTION wallet.follow_link();
ALTER TABLE public.members ENABLE ALWAYS TRIGGER wallet_follow_rows;
CREATE TRIGGER wallet_follow_rows AFTER DELETE ON public.orgs FOR EACH ROW EXECUTE FUNCTION wallet.follow_link();
ALTER TABLE public.orgs ENABLE ALWAYS TRIGGER wallet_follow_rows;
CREATE TRIGGER wallet_follow_rows AFTER DELETE ON public.projects FOR EACH ROW EXECUTE FUNCTION wallet.follow_link();
ALTER TABLE public.projects ENABLE ALWAYS TRIGGER wallet_follow_rows;
CREATE TRIGGER wallet_follow_rows AFTER DELETE ON public.teammates FOR EACH ROW EXECUTE FUNCTION wallet.follow_link();
ALTER TABLE public.teammates ENABLE ALWAYS TRIGGER wallet_follow_rows;
CREATE TRIGGER wallet_follow_statement AFTER INSERT OR DELETE OR UPDATE OR TRUNCATE ON public.members FOR EACH STATEMENT EXECUTE FUNCTION wallet.follow_link();
ALTER TABLE public.members ENABLE ALWAYS TRIGGER wallet_follow_statement;
CREATE TRIGGER wallet_follow_statement AFTER INSERT OR DELETE OR UPDATE OR TRUNCATE ON public.orgs FOR EACH STATEMENT EXECUTE FUNCTION wallet.follow_link();
ALTER TABLE public.orgs ENABLE ALWAYS TRIGGER wallet_follow_statement;
CREATE TRIGGER wallet_follow_statement AFTER INSERT OR DELETE OR UPDATE OR TRUNCATE ON public.projects FOR EACH STATEMENT EXECUTE FUNCTION wallet.follow_link();
ALTER TABLE public.projects ENABLE ALWAYS TRIGGER wallet_follow_statement;
CREATE TRIGGER wallet_follow_statement AFTER INSERT OR DELETE OR UPDATE OR TRUNCATE ON public.teammates FOR EACH STATEMENT EXECUTE FUNCTION wallet.follow_link();
ALTER TABLE public.teammates ENABLE ALWAYS TRIGGER wallet_follow_statement;
CREATE TRIGGER wallet_follow_statement AFTER INSERT OR DELETE OR UPDATE OR TRUNCATE ON public.zone_1 FOR EACH STATEMENT EXECUTE FUNCTION wallet.follow_link();
ALTER TABLE public.zone_1 ENABLE ALWAYS TRIGGER wallet_follow_statement;
CREATE TRIGGER wallet_follow_statement AFTER INSERT OR DELETE OR UPDATE OR TRUNCATE ON public.zone_2 FOR EACH STATEMENT EXECUTE FUNCTION wallet.follow_link();
ALTER TABLE public.zone_2 ENABLE ALWAYS TRIGGER wallet_follow_statement;
CREATE TRIGGER wallet_follow_updates AFTER UPDATE ON public.members FOR EACH ROW WHEN (((((old.org)::text COLLATE "C") IS DISTINCT FROM ((new.org)::text COLLATE "C")) OR ((old.who COLLATE "C") IS DISTINCT FROM (new.who COLLATE "C")) OR ((old.role COLLATE "C") IS DISTINCT FROM (new.role COLLATE "C")))) EXECUTE FUNCTION wallet.follow_link();
ALTER TABLE public.members ENABLE ALWAYS TRIGGER wallet_follow_updates;
CREATE TRIGGER wallet_follow_updates AFTER UPDATE ON public.orgs FOR EACH ROW WHEN ((((old.id)::text COLLATE "C") IS DISTINCT FROM ((new.id)::text COLLATE "C"))) EXECUTE FUNCTION wallet.follow_link();
ALTER TABLE public.orgs ENABLE ALWAYS TRIGGER wallet_follow_updates;
CREATE TRIGGER wallet_follow_updates AFTER UPDATE ON public.projects FOR EACH ROW WHEN (((((old.id)::text COLLATE "C") IS DISTINCT FROM ((new.id)::text COLLATE "C")) OR (((old.org)::text COLLATE "C") IS DISTINCT FROM ((new.org)::text COLLATE "C")))) EXECUTE FUNCTION wallet.follow_link();
ALTER TABLE public.projects ENABLE ALWAYS TRIGGER wallet_follow_updates;
CREATE TRIGGER wallet_follow_updates AFTER UPDATE ON public.teammates FOR EACH ROW WHEN ((((old.who COLLATE "C") IS DISTINCT FROM (new.who COLLATE "C")) OR ((old.team COLLATE "C") IS DISTINCT FROM (new.team COLLATE "C")))) EXECUTE FUNCTION wallet.follow_link();
ALTER TABLE public.teammates ENABLE ALWAYS TRIGGER wallet_follow_updates;
ALTER TABLE ONLY public.members
    ADD CONSTRAINT members_org_fkey FOREIGN KEY (org) REFERENCES public.orgs(id);
ALTER TABLE public.notes ENABLE ROW LEVEL SECURITY;
ALTER TABLE public.projects ENABLE ROW LEVEL SECURITY;
CREATE POLICY wallet_delete ON public.notes FOR DELETE USING (wallet.in_set(acl, ( SELECT wallet.acl_keys() AS acl_keys)));
CREATE POLICY wallet_delete ON public.projects FOR DELETE USING (wallet.in_set(org, ( SELECT wallet.scope_keys('write'::text, 'org'::text, NULL::integer) AS scope_keys)));
CREATE POLICY wallet_delete ON public.zone_1 FOR DELETE USING (wallet.in_set(org, ( SELECT wallet.scope_keys('write'::text, 'org'::text, NULL::integer) AS scope_keys)));
CREATE POLICY wallet_delete ON public.zone_2 FOR DELETE USING (wallet.in_set(org, ( SELECT wallet.scope_keys('write'::text, 'org'::text, NULL::integer) AS scope_keys)));
CREATE POLICY wallet_insert ON public.notes FOR INSERT WITH CHECK (wallet.in_set(acl, ( SELECT wallet.acl_keys() AS acl_keys)));
CREATE POLICY wallet_insert ON public.projects FOR INSERT WITH CHECK (wallet.in_set(org, ( SELECT wallet.scope_keys('write'::text, 'org'::text, NULL::integer) AS scope_keys)));
CREATE POLICY wallet_insert ON public.zone_1 FOR INSERT WITH CHECK (wallet.in_set(org, ( SELECT wallet.scope_keys('write'::text, 'org'::text, NULL::integer) AS scope_keys)));
CREATE POLICY wallet_insert ON public.zone_2 FOR INSERT WITH CHECK (wallet.in_set(org, ( SELECT wallet.scope_keys('write'::text, 'org'::text, NULL::integer) AS scope_keys)));
CREATE POLICY wallet_select ON public.notes FOR SELECT USING (wallet.in_set(acl, ( SELECT wallet.acl_keys() AS acl_keys)));
CREATE POLICY wallet_select ON public.projects FOR SELECT USING (wallet.in_set(org, ( SELECT wallet.scope_keys('read'::text, 'org'::text, NULL::integer) AS scope_keys)));
CREATE POLICY wallet_select ON public.zone_1 FOR SELECT USING (wallet.in_set(org, ( SELECT wallet.scope_keys('read'::text, 'org'::text, NULL::integer) AS scope_keys)));
CREATE POLICY wallet_select ON public.zone_2 FOR SELECT USING (wallet.in_set(org, ( SELECT wallet.scope_keys('read'::text, 'org'::text, NULL::integer) AS scope_keys)));
CREATE POLICY wallet_update ON public.notes FOR UPDATE USING (wallet.in_set(acl, ( SELECT wallet.acl_keys() AS acl_keys))) WITH CHECK (wallet.in_set(acl, ( SELECT wallet.acl_keys() AS acl_keys)));
CREATE POLICY wallet_update ON public.projects FOR UPDATE USING (wallet.in_set(org, ( SELECT wallet.scope_keys('write'::text, 'org'::text, NULL::integer) AS scope_keys))) WITH CHECK (wallet.in_set(org, ( SELECT wallet.scope_keys('write'::text, 'org'::text, NULL::integer) AS scope_keys)));
CREATE POLICY wallet_update ON public.zone_1 FOR UPDATE USING (wallet.in_set(org, ( SELECT wallet.scope_keys('write'::text, 'org'::text, NULL::integer) AS scope_keys))) WITH CHECK (wallet.in_set(org, ( SELECT wallet.scope_keys('write'::text, 'org'::text, NULL::integer) AS scope_keys)));
CREATE POLICY wallet_update ON public.zone_2 FOR UPDATE USING (wallet.in_set(org, ( SELECT wallet.scope_keys('write'::text, 'org'::text, NULL::integer) AS scope_keys))) WITH CHECK (wallet.in_set(org, ( SELECT wallet.scope_keys('write'::text, 'org'::text, NULL::integer) AS scope_keys)));
ALTER TABLE public.zone_1 ENABLE ROW LEVEL SECURITY;
ALTER TABLE public.zone_2 ENABLE ROW LEVEL SECURITY;
GRANT CREATE ON SCHEMA public TO app;
GRANT SELECT,INSERT,DELETE,UPDATE ON TABLE public.members TO PUBLIC;
GRANT SELECT,INSERT,DELETE,UPDATE ON TABLE public.notes TO PUBLIC;
GRANT SELECT,INSERT,DELETE,UPDATE ON TABLE public.orgs TO PUBLIC;
GRANT SELECT,INSERT,DELETE,UPDATE ON TABLE public.projects TO PUBLIC;
GRANT SELECT,INSERT,DELETE,UPDATE ON TABLE public.zone_1 TO PUBLIC;
GRANT SELECT,INSERT,DELETE,UPDATE ON TABLE public.zone_2 TO PUBLIC;
ALTER DEFAULT PRIVILEGES FOR ROLE app GRANT SELECT,INSERT,DELETE,UPDATE ON TABLES  TO PUBLIC;
