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
COPY wallet.groups (gr_id, gr_name, gr_attributes, gr_linked, gr_link) FROM stdin;
1	staff	{}	f	\N
2	shop:red	{}	t	6
3	shop:all	{}	f	\N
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
1	1	ADMIN	create	\N	\N	postgres	localhost	2026-12-24 10:59:46.734638+00	\N	\N	\N	postgres
2	1	ADMIN	add	krb5	admin	postgres	localhost	2026-12-24 10:59:46.736543+00	\N	\N	\N	postgres
3	2	web	create	\N	\N	admin	localhost	2026-12-24 10:59:46.83351+00	\N	\N	\N	postgres
4	3	all	create	\N	\N	admin	localhost	2026-12-24 10:59:46.833926+00	\N	\N	\N	postgres
5	4	gone	create	\N	\N	admin	localhost	2026-12-24 10:59:46.834305+00	\N	\N	\N	postgres
6	4	gone	destroy	\N	\N	admin	localhost	2026-12-24 10:59:46.837715+00	\N	\N	\N	postgres
7	2	web	add	krb5	alice	admin	localhost	2026-12-24 10:59:46.839006+00	\N	\N	\N	postgres
8	3	all	add	nested	web	admin	localhost	2026-12-24 10:59:46.840095+00	\N	\N	\N	postgres
9	3	all	add	same	carol	admin	localhost	2026-12-24 10:59:46.840734+00	\N	2999-01-01 00:00:00+00	\N	postgres
\.
COPY wallet.admin_history (ad_id, ad_subject, ad_action, ad_old, ad_new, ad_by, ad_from, ad_on, ad_via, ad_login) FROM stdin;
1	data_keys	init	\N	\N	postgres	localhost	2026-12-24 10:59:46.740405+00	\N	postgres
2	policies	insert	\N	{"po_name": "admin_data_access", "po_value": "on"}	postgres	localhost	2026-12-24 10:59:46.741078+00	\N	postgres
3	policies	insert	\N	{"po_name": "owner_can_destroy", "po_value": "off"}	postgres	localhost	2026-12-24 10:59:46.741384+00	\N	postgres
4	policies	insert	\N	{"po_name": "adopt_principals", "po_value": "off"}	postgres	localhost	2026-12-24 10:59:46.741669+00	\N	postgres
5	policies	insert	\N	{"po_name": "enforce_expiry", "po_value": "on"}	postgres	localhost	2026-12-24 10:59:46.741978+00	\N	postgres
6	policies	insert	\N	{"po_name": "require_gssapi", "po_value": "off"}	postgres	localhost	2026-12-24 10:59:46.742255+00	\N	postgres
7	policies	insert	\N	{"po_name": "standby_get", "po_value": "refuse"}	postgres	localhost	2026-12-24 10:59:46.742531+00	\N	postgres
8	policies	insert	\N	{"po_name": "versions_kept", "po_value": "10"}	postgres	localhost	2026-12-24 10:59:46.742836+00	\N	postgres
9	policies	insert	\N	{"po_name": "password_length", "po_value": "32"}	postgres	localhost	2026-12-24 10:59:46.743115+00	\N	postgres
10	policies	insert	\N	{"po_name": "keep_destroyed", "po_value": "7d"}	postgres	localhost	2026-12-24 10:59:46.743438+00	\N	postgres
11	policies	insert	\N	{"po_name": "max_object_size", "po_value": "64MB"}	postgres	localhost	2026-12-24 10:59:46.744602+00	\N	postgres
12	policies	insert	\N	{"po_name": "session_timeout", "po_value": "20min"}	postgres	localhost	2026-12-24 10:59:46.744929+00	\N	postgres
13	policies	insert	\N	{"po_name": "mapping_scope_type", "po_value": "global"}	postgres	localhost	2026-12-24 10:59:46.745504+00	\N	postgres
14	auth_methods	insert	\N	{"am_name": "password", "am_enabled": true, "am_function": null, "am_supplemental": null, "am_function_owner": null, "am_supplemental_owner": null}	postgres	localhost	2026-12-24 10:59:46.746058+00	\N	postgres
15	auth_methods	insert	\N	{"am_name": "gssapi", "am_enabled": true, "am_function": null, "am_supplemental": null, "am_function_owner": null, "am_supplemental_owner": null}	postgres	localhost	2026-12-24 10:59:46.746361+00	\N	postgres
16	enctypes	insert	\N	{"en_name": "aes128-cts-hmac-sha1-96"}	postgres	localhost	2026-12-24 10:59:46.746934+00	\N	postgres
17	enctypes	insert	\N	{"en_name": "aes256-cts-hmac-sha1-96"}	postgres	localhost	2026-12-24 10:59:46.74713+00	\N	postgres
18	enctypes	insert	\N	{"en_name": "aes128-cts-hmac-sha256-128"}	postgres	localhost	2026-12-24 10:59:46.747341+00	\N	postgres
19	enctypes	insert	\N	{"en_name": "aes256-cts-hmac-sha384-192"}	postgres	localhost	2026-12-24 10:59:46.747528+00	\N	postgres
20	policies	update	{"po_name": "versions_kept", "po_value": "10"}	{"po_name": "versions_kept", "po_value": "5"}	postgres	localhost	2026-12-24 10:59:46.750442+00	\N	postgres
21	types	insert	\N	{"ty_name": "pin", "ty_class": "registered", "ty_function": "public.pin()", "ty_function_owner": "postgres"}	postgres	localhost	2026-12-24 10:59:46.757726+00	\N	postgres
22	acl_schemes	insert	\N	{"as_name": "same", "as_class": "registered", "as_function": "public.same(text,text,text,text)", "as_function_owner": "postgres"}	postgres	localhost	2026-12-24 10:59:46.759606+00	\N	postgres
23	hooks	insert	\N	{"ho_name": "verify_name", "ho_function": "public.no_tabs(text,text,text)", "ho_function_owner": "postgres"}	postgres	localhost	2026-12-24 10:59:46.761314+00	\N	postgres
24	auth_methods	insert	\N	{"am_name": "word", "am_enabled": true, "am_function": "public.knows_word(text,text,text)", "am_supplemental": null, "am_function_owner": "postgres", "am_supplemental_owner": null}	postgres	localhost	2026-12-24 10:59:46.762922+00	\N	postgres
25	users	insert	\N	{"us_id": 1, "us_name": "alice", "us_db_role": null, "us_disabled": false, "us_attributes": {"desk": 7}}	admin	localhost	2026-12-24 10:59:46.769182+00	\N	postgres
26	scopes	insert	\N	{"type": "personal", "sc_id": 100, "sc_key": "alice", "sc_link": null, "sc_type": 2, "sc_user": 1}	admin	localhost	2026-12-24 10:59:46.770636+00	\N	postgres
27	passwords	set password	\N	{"user": "alice", "pw_user": 1}	admin	localhost	2026-12-24 10:59:46.811196+00	\N	postgres
28	users	insert	\N	{"us_id": 2, "us_name": "bob", "us_db_role": null, "us_disabled": false, "us_attributes": {}}	admin	localhost	2026-12-24 10:59:46.812335+00	\N	postgres
29	scopes	insert	\N	{"type": "personal", "sc_id": 101, "sc_key": "bob", "sc_link": null, "sc_type": 2, "sc_user": 2}	admin	localhost	2026-12-24 10:59:46.812905+00	\N	postgres
30	users	insert	\N	{"us_id": 3, "us_name": "carol", "us_db_role": null, "us_disabled": false, "us_attributes": {}}	admin	localhost	2026-12-24 10:59:46.813493+00	\N	postgres
31	scopes	insert	\N	{"type": "personal", "sc_id": 102, "sc_key": "carol", "sc_link": null, "sc_type": 2, "sc_user": 3}	admin	localhost	2026-12-24 10:59:46.813988+00	\N	postgres
32	groups	insert	\N	{"gr_id": 1, "gr_link": null, "gr_name": "staff", "gr_linked": false, "gr_attributes": {}}	admin	localhost	2026-12-24 10:59:46.815986+00	\N	postgres
33	group_members	insert	\N	{"user": "alice", "group": "staff", "gm_user": 1, "gm_group": 1}	admin	localhost	2026-12-24 10:59:46.817568+00	\N	postgres
34	group_members	insert	\N	{"user": "bob", "group": "staff", "gm_user": 2, "gm_group": 1}	admin	localhost	2026-12-24 10:59:46.818192+00	\N	postgres
35	rules	insert	\N	{"group": "staff", "ru_user": null, "ru_group": 1, "ru_allows": true, "ru_target": "wiki", "ru_privilege": "edit"}	admin	localhost	2026-12-24 10:59:46.819507+00	\N	postgres
36	rules	insert	\N	{"user": "bob", "ru_user": 2, "ru_group": null, "ru_allows": false, "ru_target": "wiki", "ru_privilege": "edit"}	admin	localhost	2026-12-24 10:59:46.820262+00	\N	postgres
37	scope_types	insert	\N	{"sy_id": 100, "sy_name": "org", "sy_comment": null}	admin	localhost	2026-12-24 10:59:46.821589+00	\N	postgres
38	scope_types	insert	\N	{"sy_id": 101, "sy_name": "project", "sy_comment": null}	admin	localhost	2026-12-24 10:59:46.821954+00	\N	postgres
39	privileges	insert	\N	{"pr_id": 100, "pr_name": "read", "pr_comment": null, "pr_promote_to": null}	admin	localhost	2026-12-24 10:59:46.823352+00	\N	postgres
40	privileges	insert	\N	{"pr_id": 101, "pr_name": "write", "pr_comment": null, "pr_promote_to": null}	admin	localhost	2026-12-24 10:59:46.82372+00	\N	postgres
41	role_types	insert	\N	{"rt_id": 100, "rt_name": "job", "rt_comment": null}	admin	localhost	2026-12-24 10:59:46.824975+00	\N	postgres
42	roles	insert	\N	{"ro_id": 100, "ro_name": "viewer", "ro_type": 1, "ro_comment": null, "ro_implicit": false, "ro_immutable": false}	admin	localhost	2026-12-24 10:59:46.826859+00	\N	postgres
43	roles	insert	\N	{"ro_id": 101, "ro_name": "editor", "ro_type": 100, "ro_comment": null, "ro_implicit": false, "ro_immutable": false}	admin	localhost	2026-12-24 10:59:46.827418+00	\N	postgres
44	role_privileges	insert	\N	{"role": "viewer", "rp_role": 100, "privilege": "read", "rp_privilege": 100}	admin	localhost	2026-12-24 10:59:46.829572+00	\N	postgres
45	role_privileges	insert	\N	{"role": "editor", "rp_role": 101, "privilege": "write", "rp_privilege": 101}	admin	localhost	2026-12-24 10:59:46.830168+00	\N	postgres
46	role_roles	insert	\N	{"role": "editor", "scope": "global", "rr_role": 101, "included": "viewer", "rr_scope": 1, "rr_included": 100}	admin	localhost	2026-12-24 10:59:46.832211+00	\N	postgres
47	global_acls	insert	\N	{"ga_acl": 2, "ga_capability": "audit"}	admin	localhost	2026-12-24 10:59:46.842338+00	\N	postgres
48	data_keys	rotate	\N	{"key": 2}	postgres	localhost	2026-12-24 10:59:46.86705+00	\N	postgres
49	sync_targets	insert	\N	{"st_name": "legacy"}	admin	localhost	2026-12-24 10:59:46.873586+00	\N	postgres
50	links	insert	\N	{"li_id": 1, "li_part": "public.orgs", "li_type": 100, "li_roles": null, "li_table": "public.orgs", "li_prefix": "", "li_key_column": "id", "li_parent_type": null, "li_role_column": null, "li_user_column": null, "li_creator_role": null, "li_group_column": null, "li_parent_column": null, "li_expires_column": null}	postgres	localhost	2026-12-24 10:59:46.890158+00	\N	postgres
51	scopes	insert	\N	{"type": "org", "sc_id": 103, "sc_key": "1", "sc_link": 1, "sc_type": 100, "sc_user": null}	postgres	localhost	2026-12-24 10:59:46.894768+00	\N	postgres
52	scopes	insert	\N	{"type": "org", "sc_id": 104, "sc_key": "2", "sc_link": 1, "sc_type": 100, "sc_user": null}	postgres	localhost	2026-12-24 10:59:46.894799+00	\N	postgres
53	links	insert	\N	{"li_id": 2, "li_part": "public.projects", "li_type": 101, "li_roles": null, "li_table": "public.projects", "li_prefix": "", "li_key_column": "id", "li_parent_type": 100, "li_role_column": null, "li_user_column": null, "li_creator_role": null, "li_group_column": null, "li_parent_column": "org", "li_expires_column": null}	postgres	localhost	2026-12-24 10:59:46.899312+00	\N	postgres
54	links	insert	\N	{"li_id": 3, "li_part": "public.zone_1", "li_type": 101, "li_roles": null, "li_table": "public.projects", "li_prefix": "", "li_key_column": "id", "li_parent_type": 100, "li_role_column": null, "li_user_column": null, "li_creator_role": null, "li_group_column": null, "li_parent_column": "org", "li_expires_column": null}	postgres	localhost	2026-12-24 10:59:46.899671+00	\N	postgres
55	links	insert	\N	{"li_id": 4, "li_part": "public.zone_2", "li_type": 101, "li_roles": null, "li_table": "public.projects", "li_prefix": "", "li_key_column": "id", "li_parent_type": 100, "li_role_column": null, "li_user_column": null, "li_creator_role": null, "li_group_column": null, "li_parent_column": "org", "li_expires_column": null}	postgres	localhost	2026-12-24 10:59:46.900037+00	\N	postgres
56	scopes	insert	\N	{"type": "project", "sc_id": 105, "sc_key": "10", "sc_link": 3, "sc_type": 101, "sc_user": null}	postgres	localhost	2026-12-24 10:59:46.905434+00	\N	postgres
57	scope_parents	insert	\N	{"scope": "project:10", "parent": "org:1", "sp_scope": 105, "sp_linked": true, "sp_parent": 103}	postgres	localhost	2026-12-24 10:59:46.906742+00	\N	postgres
58	scopes	insert	\N	{"type": "project", "sc_id": 106, "sc_key": "20", "sc_link": 4, "sc_type": 101, "sc_user": null}	postgres	localhost	2026-12-24 10:59:46.907932+00	\N	postgres
59	scope_parents	insert	\N	{"scope": "project:20", "parent": "org:2", "sp_scope": 106, "sp_linked": true, "sp_parent": 104}	postgres	localhost	2026-12-24 10:59:46.908721+00	\N	postgres
60	links	insert	\N	{"li_id": 5, "li_part": "public.members", "li_type": 100, "li_roles": [100, 101], "li_table": "public.members", "li_prefix": "", "li_key_column": "org", "li_parent_type": null, "li_role_column": "role", "li_user_column": "who", "li_creator_role": null, "li_group_column": null, "li_parent_column": null, "li_expires_column": null}	postgres	localhost	2026-12-24 10:59:46.913564+00	\N	postgres
61	assignments	insert	\N	{"role": "editor", "user": "alice", "scope": "org:1", "ag_link": 5, "ag_role": 101, "ag_user": 1, "ag_group": null, "ag_scope": 103, "ag_source": "ec2222a4213ce3cb41d1df57a580f148", "ag_expires": null, "ag_everyone": false, "ag_former_name": null}	postgres	localhost	2026-12-24 10:59:46.92095+00	\N	postgres
62	assignments	insert	\N	{"role": "editor", "user": "bob", "scope": "org:2", "ag_link": 5, "ag_role": 101, "ag_user": 2, "ag_group": null, "ag_scope": 104, "ag_source": "41629e32dde6eaa60f1f2f803c7e88dc", "ag_expires": null, "ag_everyone": false, "ag_former_name": null}	postgres	localhost	2026-12-24 10:59:46.920988+00	\N	postgres
63	protected tables	protect	\N	{"by": "scope", "also": false, "type": "org", "table": "public.projects", "column": "org", "inherit": true, "read_privilege": "read", "write_privilege": "write"}	postgres	localhost	2026-12-24 10:59:46.934355+00	\N	postgres
64	protected tables	protect	\N	{"by": "acl", "also": false, "table": "public.notes", "read_column": "acl", "write_column": "acl"}	postgres	localhost	2026-12-24 10:59:46.937863+00	\N	postgres
65	assignments	insert	\N	{"role": "viewer", "user": "carol", "scope": "project:20", "ag_link": null, "ag_role": 100, "ag_user": 3, "ag_group": null, "ag_scope": 106, "ag_source": null, "ag_expires": null, "ag_everyone": false, "ag_former_name": null}	postgres	localhost	2026-12-24 10:59:46.940124+00	\N	postgres
66	role_aliases	insert	\N	{"role": "viewer", "scope": "org:1", "ra_name": "guest", "ra_role": 100, "ra_scope": 103}	postgres	localhost	2026-12-24 10:59:46.941295+00	\N	postgres
67	users	insert	\N	{"us_id": 4, "us_name": "gone", "us_db_role": null, "us_disabled": false, "us_attributes": {}}	postgres	localhost	2026-12-24 10:59:46.941862+00	\N	postgres
68	scopes	insert	\N	{"type": "personal", "sc_id": 107, "sc_key": "gone", "sc_link": null, "sc_type": 2, "sc_user": 4}	postgres	localhost	2026-12-24 10:59:46.942434+00	\N	postgres
69	assignments	insert	\N	{"role": "viewer", "user": "gone", "scope": "org:1", "ag_link": 5, "ag_role": 100, "ag_user": 4, "ag_group": null, "ag_scope": 103, "ag_source": "ffaccbf2ab57dff841cbfaf80b3841c7", "ag_expires": null, "ag_everyone": false, "ag_former_name": null}	postgres	localhost	2026-12-24 10:59:46.945062+00	\N	postgres
70	assignments	delete	{"role": "viewer", "user": "gone", "scope": "org:1", "ag_link": 5, "ag_role": 100, "ag_user": 4, "ag_group": null, "ag_scope": 103, "ag_source": "ffaccbf2ab57dff841cbfaf80b3841c7", "ag_expires": null, "ag_everyone": false, "ag_former_name": null}	\N	postgres	localhost	2026-12-24 10:59:46.948499+00	\N	postgres
71	users	delete	{"us_id": 4, "us_name": "gone", "us_db_role": null, "us_disabled": false, "us_attributes": {}}	\N	postgres	localhost	2026-12-24 10:59:46.952606+00	\N	postgres
72	scopes	delete	{"type": "personal", "sc_id": 107, "sc_key": "gone", "sc_link": null, "sc_type": 2, "sc_user": 4}	\N	postgres	localhost	2026-12-24 10:59:46.95408+00	\N	postgres
73	namespaces	insert	\N	{"ns_prefix": "shop:", "ns_managers": null}	postgres	localhost	2026-12-24 10:59:46.959929+00	\N	postgres
74	links	insert	\N	{"li_id": 6, "li_part": "public.teammates", "li_type": 1, "li_roles": [], "li_table": "public.teammates", "li_prefix": "shop:", "li_key_column": null, "li_parent_type": null, "li_role_column": null, "li_user_column": "who", "li_creator_role": null, "li_group_column": "team", "li_parent_column": null, "li_expires_column": null}	postgres	localhost	2026-12-24 10:59:46.962848+00	\N	postgres
75	users	insert	\N	{"us_id": 5, "us_name": "shop:1", "us_db_role": null, "us_disabled": false, "us_attributes": {}}	postgres	localhost	2026-12-24 10:59:46.969319+00	\N	postgres
76	scopes	insert	\N	{"type": "personal", "sc_id": 108, "sc_key": "shop:1", "sc_link": null, "sc_type": 2, "sc_user": 5}	postgres	localhost	2026-12-24 10:59:46.969836+00	\N	postgres
77	groups	insert	\N	{"gr_id": 2, "gr_link": null, "gr_name": "shop:red", "gr_linked": true, "gr_attributes": {}}	postgres	localhost	2026-12-24 10:59:46.970537+00	\N	postgres
78	groups	update	{"gr_id": 2, "gr_link": null, "gr_name": "shop:red", "gr_linked": true, "gr_attributes": {}}	{"gr_id": 2, "gr_link": 6, "gr_name": "shop:red", "gr_linked": true, "gr_attributes": {}}	postgres	localhost	2026-12-24 10:59:46.971316+00	\N	postgres
79	linked_members	insert	\N	{"user": "shop:1", "group": "shop:red", "lm_link": 6, "lm_user": 5, "lm_group": 2, "lm_source": "a09c044c4544ba015e5a06c2c7766806", "lm_former_name": null}	postgres	localhost	2026-12-24 10:59:46.972341+00	\N	postgres
80	groups	insert	\N	{"gr_id": 3, "gr_link": null, "gr_name": "shop:all", "gr_linked": false, "gr_attributes": {}}	postgres	localhost	2026-12-24 10:59:46.974005+00	\N	postgres
81	group_groups	insert	\N	{"group": "shop:all", "member": "shop:red", "gg_group": 3, "gg_member": 2}	postgres	localhost	2026-12-24 10:59:46.975115+00	\N	postgres
82	assignments	insert	\N	{"role": "viewer", "group": "shop:all", "scope": "org:2", "ag_link": null, "ag_role": 100, "ag_user": null, "ag_group": 3, "ag_scope": 104, "ag_source": null, "ag_expires": "2999-01-01T00:00:00+00:00", "ag_everyone": false, "ag_former_name": null}	postgres	localhost	2026-12-24 10:59:46.976584+00	\N	postgres
83	tokens	create	\N	{"tk_id": 1, "tk_parent": null, "tk_comment": null, "tk_expires": "2999-01-01 00:00:00", "tk_principal": "shop:1"}	postgres	localhost	2026-12-24 10:59:46.980356+00	\N	postgres
84	issuers	insert	\N	{"is_id": 1, "is_keys": null, "is_issuer": "issuer", "is_prefix": "shop:", "is_audience": "audience", "is_keys_url": null, "is_subject_claim": "sub"}	postgres	localhost	2026-12-24 10:59:46.982359+00	\N	postgres
85	folders	insert	\N	{"fo_prefix": "orgs/", "fo_readers": null, "fo_writers": null, "fo_managers": null, "fo_scope_type": 100, "fo_read_privilege": 100, "fo_write_privilege": 101, "fo_manage_privilege": null}	postgres	localhost	2026-12-24 10:59:46.985701+00	\N	postgres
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
1	\\x01b6041267bbbb46dd31f2567d3f6a5130c3363d7e8cca5cb2d9244b96b480233305a478a33f02c37de584e203f6871773911d18adc96cdda9ab2b3db486478e05f1ad7d88fefb6c0d	2026-12-24 10:59:46.73935+00	\\xcdda18277e9cf7143c9b7125321e459c
2	\\x017f00fcadae3b835fa78b584673d7b8e88eca3797250ab011767af6d9e5bd15433b1125485f21353e6fdfde3db07f458ae00a95e38f2a3459b579be063a2d4e9d6cce567e3b473b0e	2026-12-24 10:59:46.866854+00	\\x311f7fe7e2d6ce7b229d70c42e3e6740
\.
COPY wallet.denial_journal (dn_id, dn_action, dn_type, dn_name, dn_message, dn_by, dn_from, dn_on, dn_via, dn_login, dn_count) FROM stdin;
1	get	file	db	bob not authorized to get file:db	bob	localhost	2026-12-24 10:59:47.056311+00	\N	bob	1
\.
COPY wallet.denials (dn_id, dn_action, dn_type, dn_name, dn_message, dn_by, dn_from, dn_on, dn_via, dn_login, dn_count) FROM stdin;
\.
COPY wallet.destroyed_objects (do_id, do_type, do_name, do_owner, do_acl_get, do_acl_store, do_acl_show, do_acl_destroy, do_acl_flags, do_expires, do_created_by, do_created_from, do_created_on, do_stored_by, do_stored_from, do_stored_on, do_comment, do_version, do_flags, do_by, do_from, do_on, do_kept_until) FROM stdin;
17	file	doomed	\N	\N	\N	\N	\N	\N	\N	admin	localhost	2026-12-24 10:59:46.863095+00	\N	\N	\N	\N	0	{}	admin	localhost	2026-12-24 10:59:46.864189+00	2026-12-31 10:59:46.864189+00
\.
COPY wallet.types (ty_name, ty_class, ty_function, ty_function_owner) FROM stdin;
pin	registered	public.pin()	postgres
\.
COPY wallet.objects (ob_type, ob_name, ob_owner, ob_acl_get, ob_acl_store, ob_acl_show, ob_acl_destroy, ob_acl_flags, ob_expires, ob_created_by, ob_created_from, ob_created_on, ob_stored_by, ob_stored_from, ob_stored_on, ob_comment, ob_id, ob_version) FROM stdin;
file	clé à molette	3	\N	\N	\N	\N	\N	\N	admin	localhost	2026-12-24 10:59:46.851008+00	admin	localhost	2026-12-24 10:59:46.853426+00	\N	6	1
password	frozen	2	\N	\N	\N	\N	\N	\N	admin	localhost	2026-12-24 10:59:46.857983+00	admin	localhost	2026-12-24 10:59:46.859962+00	back\\slash	11	2
file	db	2	\N	\N	\N	\N	\N	\N	admin	localhost	2026-12-24 10:59:46.845259+00	admin	localhost	2026-12-24 10:59:46.868872+00	\N	1	3
pin	door	3	\N	\N	\N	\N	\N	\N	admin	localhost	2026-12-24 10:59:46.870423+00	\N	\N	\N	\N	21	1
file	orgs/1/key	\N	\N	\N	\N	\N	\N	\N	postgres	localhost	2026-12-24 10:59:46.988782+00	postgres	localhost	2026-12-24 10:59:46.990115+00	\N	25	1
pg-password	carol	2	\N	\N	\N	\N	\N	\N	postgres	localhost	2026-12-24 10:59:46.991833+00	\N	\N	\N	\N	28	1
keytab	service/web	\N	\N	\N	\N	\N	\N	\N	admin	localhost	2026-12-24 10:59:47.00108+00	\N	\N	\N	\N	31	0
duo	vpn	\N	\N	\N	\N	\N	\N	\N	admin	localhost	2026-12-24 10:59:47.00108+00	\N	\N	\N	\N	32	0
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
COPY wallet.privileges (pr_id, pr_name, pr_promote_to, pr_comment) FROM stdin;
100	read	\N	\N
101	write	\N	\N
\.
COPY wallet.folders (fo_prefix, fo_readers, fo_writers, fo_managers, fo_scope_type, fo_read_privilege, fo_write_privilege, fo_manage_privilege) FROM stdin;
orgs/	\N	\N	\N	100	100	101	\N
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
1	2	\\x01b7cf1fc9cba4301d5e051f1c3b68b3eb5023638b57d0294731f2a77d79c02b98d36c64f2271bf89a86db1e475ccb1ef34f5c1078a3284e6ab3693b4318327aa5fef33dfdc8e4cb1b1e39319c38430d8e4c7bcee74b296d4e9b9ed1de175710889067d6c27a19e4b7e791780a62d4341c284f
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
2	file	db	create	\N	\N	\N	\N	admin	localhost	2026-12-24 10:59:46.84591+00	\N	1	\N	postgres
3	file	db	set	owner	\N	\N	2	admin	localhost	2026-12-24 10:59:46.846308+00	\N	1	\N	postgres
4	file	db	store	\N	\N	\N	\N	admin	localhost	2026-12-24 10:59:46.848338+00	\N	1	1	postgres
5	file	db	store	\N	\N	\N	\N	admin	localhost	2026-12-24 10:59:46.849967+00	\N	1	2	postgres
7	file	old	create	\N	\N	\N	\N	admin	localhost	2026-12-24 10:59:46.85135+00	\N	6	\N	postgres
8	file	old	set	owner	\N	\N	3	admin	localhost	2026-12-24 10:59:46.851494+00	\N	6	\N	postgres
9	file	old	store	\N	\N	\N	\N	admin	localhost	2026-12-24 10:59:46.85364+00	\N	6	1	postgres
10	file	clé à molette	rename	\N	\N	old	clé à molette	admin	localhost	2026-12-24 10:59:46.857112+00	\N	6	\N	postgres
12	password	frozen	create	\N	\N	\N	\N	admin	localhost	2026-12-24 10:59:46.85827+00	\N	11	\N	postgres
13	password	frozen	set	owner	\N	\N	2	admin	localhost	2026-12-24 10:59:46.858416+00	\N	11	\N	postgres
14	password	frozen	store	\N	\N	\N	\N	admin	localhost	2026-12-24 10:59:46.860168+00	\N	11	2	postgres
15	password	frozen	set	comment	\N	\N	back\\slash	admin	localhost	2026-12-24 10:59:46.861247+00	\N	11	\N	postgres
16	password	frozen	set	flags	\N	\N	locked	admin	localhost	2026-12-24 10:59:46.862392+00	\N	11	\N	postgres
18	file	doomed	create	\N	\N	\N	\N	admin	localhost	2026-12-24 10:59:46.863356+00	\N	17	\N	postgres
19	file	doomed	destroy	\N	\N	\N	\N	admin	localhost	2026-12-24 10:59:46.865491+00	\N	17	\N	postgres
20	file	db	store	\N	\N	\N	\N	admin	localhost	2026-12-24 10:59:46.869116+00	\N	1	3	postgres
22	pin	door	create	\N	\N	\N	\N	admin	localhost	2026-12-24 10:59:46.870764+00	\N	21	\N	postgres
23	pin	door	set	owner	\N	\N	3	admin	localhost	2026-12-24 10:59:46.870901+00	\N	21	\N	postgres
26	file	orgs/1/key	create	\N	\N	\N	\N	postgres	localhost	2026-12-24 10:59:46.989415+00	\N	25	\N	postgres
27	file	orgs/1/key	store	\N	\N	\N	\N	postgres	localhost	2026-12-24 10:59:46.990463+00	\N	25	1	postgres
29	pg-password	carol	create	\N	\N	\N	\N	postgres	localhost	2026-12-24 10:59:46.992184+00	\N	28	\N	postgres
30	pg-password	carol	set	owner	\N	\N	2	postgres	localhost	2026-12-24 10:59:46.992323+00	\N	28	\N	postgres
\.
COPY wallet.object_journal (oh_id, oh_type, oh_name, oh_action, oh_field, oh_type_field, oh_old, oh_new, oh_by, oh_from, oh_on, oh_via, oh_object, oh_version, oh_login) FROM stdin;
24	pin	door	get	\N	\N	\N	\N	admin	localhost	2026-12-24 10:59:46.872499+00	\N	21	1	postgres
33	file	db	get	\N	\N	\N	\N	alice	localhost	2026-12-24 10:59:47.030595+00	\N	1	3	alice
\.
COPY wallet.object_scopes (os_object, os_path, os_type, os_scope) FROM stdin;
25	orgs/1/	100	103
\.
COPY wallet.object_versions (ov_object, ov_version, ov_key, ov_by, ov_from, ov_on, ov_data) FROM stdin;
1	1	1	admin	localhost	2026-12-24 10:59:46.847953+00	\\x0175e1056a5e13835efb2ff83e9f4a30c3d6d8817b96eab8f97e0a67b05b1cf581ece2dd115ba84a426cfef7
1	2	1	admin	localhost	2026-12-24 10:59:46.84975+00	\\x01802d9349379fb069fc8264b20e27f54667a4a00ff6aa8558a6d2fecbfc2d0208131747e034a33e4e2dafe6
6	1	1	admin	localhost	2026-12-24 10:59:46.853426+00	\\x01f5420c2f68d5a7fa7fba77fe3d08cfe4c7a7ee80ec0a2c1eb23e636a2940fce52c7595be2ece2a6d64219fda23d406a52b37db555eaf7324d74595ba361271b5540507feb991de7cc4e235aa04abfa33131492b6bb1156573bd9dec2fb14a098a1cf438c19eb37be589bcea98bc3fba2d4be5af6d9ebbcc136736d062ac48c0c48334a8ba6435d4b640b9d1f2c3f3345079a2a3ea27840116a4e864746620d96913956445da30e547544dc1972e467621a5da838152b59f66a9ad357df4c4010bd6c532732668f5246534aca94c069e4efe295f5358843045acf17bcd306ba6e4d34b17544df5be3cd0f105e6cd58f260539993c4d9572d94a1d7e49eb35583543edd9f4385228aa229969c3598d65d5997842e7221a51aabcd5da42e6b28d730fd5596c4e2b559c4156fda5e8cc00de7e5a65f2c86cdfaa11fc93c22489c0cf476ff2975e8104bae2061302c43e737efa9be3864555502e4fc41a00a17e496f63e4512ba0adb31fc99b53a2ef4f95e6868d2e2e5e2fc8b8f361fe22e6048c97eff87b08a55a0d184b98b7a91a84e2d5f42a793e5854541a5de52bc9fea1c63fa5349656bd8896121535ca67412ebfe5fbbc07f2981d8376b5c8583166d9dee56db753489f3e3286ff31c8b30540eabdb468d573ab53e8420254f4e66eb68af02fc13b329380934588662e938cea8543d88d32c484d9f259325d7dd5143466e9ea9e8ba8f7c0811e0a4a02412ca3f9a7236ccdcd60e167e6eab85da61d7179f94fda576c6e9531e7a3ef81b8cdb11d3b55ea9877cb4203fa66e97f1e34b19b6bcd509229810e72dfbbc4094be9034c301f01b54fb87b761c3a2c38e4f8ba678151e1245a93348783f09d0fa47cda9421fee6c919294e6f1d24d2813250840379c9c652507f53531f0470f92712eb0fb3ebe21b0c52c5a759239c1e141eaddfb4dfdefe2ac1824657c4b3068f9284e41e54b162dd7207de38257ae93258de7752412112d85e1bbb862ed2f581ed1341653bfc201d2049ad7e38cf6be5b6bbae40fe6e03cb50a09b3c531fd5a694714b3eb36c6cc05437f6658fdc9e1be4b4fc735c0397028dfe074a73bfe8f52a9de06857ffaf0a1a84635617cf04358e109c285a551f7361a330bf58100e967c1b0d4f6dbba63fee7a413ae292a4e23d8f628a9282cb6e5ed9f588e227a0165a904220a2d14784cc8596bd727c5cc52cb489f5b48f3a5fb879643b430284f439c64f6e9a192e42664dfe2e5623ca944c257dbc240eaeb6233158d6900229a9cdd8f4e82a147aa7cb55865c006d3a7899149272776ddf35ddc37a91e79f91a0db6e3ab5a837aa39b5d8b3b6508ec8dc2844c0f5440835dfe5a8c22cc7f1a5eddc026e27423f98694b62dcaec78e15574ade01ebc3b4bf68c273eda607acf4a54e60719c1c58a4a0d5c7639e23cee3a9a946fe45ee4a2eea0a72db717edb345289099da53f589d129ce9bf1ecb421a54e0f73f01ad03a8a42e05fe8bc03227217ce16f1dad0ff75248946e14ec8c5f1c0368854320f044f70e1bea1a41159a0852980bbd4fefa0f336187f8c32ea021ce55a2da813d3677d5e1c6c2e3ccd3d3a60be93301947d9a53175bf607fd53cb16437f5f1bd5ee219b45ca680b0fae6dc37ab509b6bbee8b2c098ec5803f705bf43d36c90dea4cdc7c748868383e3fb951978088ec4d71a2ab2568538f83fc41a46c56a08440fcb493bf83ab756f79c2ceab9e920c394b74783bec76a04f8ff666a6976cc39242959e9e10e714dc46121d2f2b82e3448b2aa9fd78c55d313ba558af31163eb7e18a3814499d7a9dab289365a400820e817afe3fbae98eac81d091564aa822e1a8b07f86fddb7a0b5f716f223a227a8cc5734058f45a1db6397f932a66f003f95c14eb468569f66db76d13c72c4115006fd69b536a8168cd5eaf52a9d82e012b1909c8d2d524b8ae628de870c6e466f306778db98eaa7d54c5ad8180ec8a8c124cb0bdc8de9eb0db5cf3d9d0ff829395c7e6f9e42239963222dbb9c0147496e5c94eb1b9c0690f2327676ca21cec4fd05194b45eb70c87bfc29f3b6734e7e79e404da238a64285a50609393dd9df03535170267fd802d2762a587f4b817ebdb1443acbf04e3492d7a73ce487db8692119c9eebabdd82bd4800e23726b873db53e4f751d37fb0ff2c5f17f934f3010a9e1ba2aeb7259a9d92a75470802110a08934de8dd4a900aaa7855b5ea178ffa3bbf196a4c68b974b9fab9cec9127f29ab8995ea0c28e886530e6099269dc8350f6c821fe734b5e9722cffc549b8e722e8b61f7219de284418dfe4bc50bf4d7477c6dc10d1c9778675ab711579f8910c6de9f2ceccfa2a84ca08d6f438bd61638f6e0300c6df9228591e162dcfeaa19ee16faf5951a16fb1529e38fdedd77ad458dfbbcc45f3dc4f117fb875f9400d4341f9b1f4518619567075b6adcdecb55617a941e42280d9fe939c946bb828e3f70c0c5d14fdca8aebe13c8d4f1e11a6b4543bc776b147e8d9b2c7f441743f8c22e26377d975f67edcaa5228105841d92c9477604e57dab03574bc4efa8053e6615257e7017acc108a13677497f74dcbbcfe6c8e9330677f875baa3ab112d0e73c7f628cc8c9ad7b24c56ed0ef24162f99dccf799b0d4bc4f7750ea4770af3fe7a35ff66dcb71887ac5df04cca35e953f6690e8d51bef10cb6a6a4ca13c26616689a1574d3d53cddb4d7e9b2a2d6b3277c7572cf10f272560144f2c7b5e0310ee3c6a0a9e36e6d9dba8ad5ba664ebdc0c4fd16ebc7f4c1b9df41e9b920260882a6914477a08cbebec1d80e2f2c883e82a0cf5e045582fbbf0c1e003aeee324df76c5b9b8ff381351e5072116c370a75c2c16979f174fbfae2075232559bd4423058fc8033b9cc9edc10e8ff5d022e43a98ac67e3fff647887835b319b93f04f2b89cfc1dfd2f5e2ad0522b5c0bf380fe135fc35125fa09b9779760032928fbc52c1ad8a12dda1fdcc7f11eeedd512620411fd7453f409b05a0a96af22b55faf910b6b4cfa155e1271edb28f7656633af1212110f4a61be61b12bd195c6a991d763d15a003cf1b58c9c27b56ca7e0780760d7741917482078cd5eea4d7cef4f481970ebca908adb8de66414aa408020bf71bd4a06138cbade1a7d244031808493a55b1223f7f9c7bed6f788b37ed94c78985b8b8bbf2830fe2de2f6f50bc0691cd98ceb00f6b187e874d740ff695876a87351b91ad9337fb5b79a28516ddd1b10fcad42e781824d8c7a2cb6c31f683668fff1bec1390d4462a9bf3e1000ccd557073429a137386aeacb5f2d8583aff3d534cd864edc2c23bda84832fdb01175979fbe7bbff3395fa343a4f26a1f9d2bbae761724447a8c70c190015283de5c6f1c1e6be5178305c7acde8abea013646c93f4f7a959d356b12b685bbda75ec011763be9b56b21918cf06
11	1	1	admin	localhost	2026-12-24 10:59:46.858727+00	\\x01e847095a91edeb359779203adb5135d6840e6cbb9d8595f3040a874118c92e177a06b6361e5aaef8d8911ba9c66e4f13a511354c6e7faf3b2155cd26c113a10ec9ea4f5960b5579d
11	2	1	admin	localhost	2026-12-24 10:59:46.859962+00	\\x01e058fa7f52a910422604cd88b80555ddcbf501640579f1eea912f3a26d00011dc6f85e9cf09e0b8f5be339
1	3	2	admin	localhost	2026-12-24 10:59:46.868872+00	\\x01fbb1352428f7d4e5bd4cf1e0f9276052e02d1ef18561d89f1ecf2d88782749fcca8b4995f92a2b172877fed18a
21	1	2	admin	localhost	2026-12-24 10:59:46.871377+00	\\x014fd273e7c869176b15b97df37908f064cea23dc6e276b74420b8ef46e3c58ebe2584dd43fc6af20adeb99e93
25	1	2	postgres	localhost	2026-12-24 10:59:46.990115+00	\\x01868c4c7454ea4205dc1f4cd2bb3ca6cf38be728f3b695b999a1fc30e8d7e00d7fa8b1722bb50703c9362a8c6
28	1	2	postgres	localhost	2026-12-24 10:59:46.999712+00	\\x019c78f3575761eb501bffaef6e2a5431491b90e9ec4100d0b8b96d8e638e07dc6e0e15e6ca38c24a8366c047e64034a200131f654d1cc14fa209feab3678d2a1958a3455a0f29c3b0
\.
COPY wallet.passwords (pw_user, pw_hash, pw_set_on) FROM stdin;
1	$argon2id$v=19$m=19456,t=2,p=1$9w99nNXVh8Vrhfb82lhHnw$yrhzTgxgXjKNihyQfSRDuenXXOo/oDfy3WCcJRYeIJU	2026-12-24 10:59:46.810544+00
\.
COPY wallet.policies (po_name, po_value) FROM stdin;
admin_data_access	on
owner_can_destroy	off
adopt_principals	off
enforce_expiry	on
require_gssapi	off
standby_get	refuse
password_length	32
keep_destroyed	7d
max_object_size	64MB
session_timeout	20min
mapping_scope_type	global
versions_kept	5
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
COPY wallet.role_verifiers (rv_object, rv_digest) FROM stdin;
28	\\xbd23beafc7b4ab0307e443a31b2a1f9a0704d5ca4e95a9e10e1ce1b0a026332c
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
1	shop:1	\\xec4cf5e298acdea08217e11dc795db6fb37a6b679c2951162e4f2a23523b6c5d	2999-01-01 00:00:00+00	f	\N	\N	\N	\N	postgres	2026-12-24 10:59:46.979986+00
\.
COPY wallet.waiting_rows (wr_table, wr_link, wr_state, wr_type, wr_key, wr_child, wr_source, wr_username, wr_user, wr_role, wr_role_name, wr_group, wr_expires) FROM stdin;
public.members	5	orphaned	100	1	\N	ffaccbf2ab57dff841cbfaf80b3841c7	gone	\N	100	\N	\N	\N
\.
SELECT pg_catalog.setval('wallet.acl_history_ids', 9, true);
SELECT pg_catalog.setval('wallet.acl_ids', 4, true);
SELECT pg_catalog.setval('wallet.admin_history_ids', 85, true);
SELECT pg_catalog.setval('wallet.denials_ids', 1, true);
SELECT pg_catalog.setval('wallet.group_ids', 3, true);
SELECT pg_catalog.setval('wallet.issuer_ids', 1, true);
SELECT pg_catalog.setval('wallet.link_ids', 6, true);
SELECT pg_catalog.setval('wallet.object_history_ids', 33, true);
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
