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
1	1	ADMIN	create	\N	\N	postgres	localhost	2026-12-24 12:17:29.296628+00	\N	\N	\N	postgres
2	1	ADMIN	add	krb5	admin	postgres	localhost	2026-12-24 12:17:29.298445+00	\N	\N	\N	postgres
3	2	web	create	\N	\N	admin	localhost	2026-12-24 12:17:29.444065+00	\N	\N	\N	postgres
4	3	all	create	\N	\N	admin	localhost	2026-12-24 12:17:29.444487+00	\N	\N	\N	postgres
5	4	gone	create	\N	\N	admin	localhost	2026-12-24 12:17:29.444832+00	\N	\N	\N	postgres
6	4	gone	destroy	\N	\N	admin	localhost	2026-12-24 12:17:29.448091+00	\N	\N	\N	postgres
7	2	web	add	krb5	alice	admin	localhost	2026-12-24 12:17:29.452536+00	\N	\N	\N	postgres
8	3	all	add	nested	web	admin	localhost	2026-12-24 12:17:29.456224+00	\N	\N	\N	postgres
9	3	all	add	same	carol	admin	localhost	2026-12-24 12:17:29.456884+00	\N	2999-01-01 00:00:00+00	\N	postgres
\.
COPY wallet.admin_history (ad_id, ad_subject, ad_action, ad_old, ad_new, ad_by, ad_from, ad_on, ad_via, ad_login) FROM stdin;
1	data_keys	init	\N	\N	postgres	localhost	2026-12-24 12:17:29.31343+00	\N	postgres
2	policies	insert	\N	{"po_name": "admin_data_access", "po_value": "on"}	postgres	localhost	2026-12-24 12:17:29.314083+00	\N	postgres
3	policies	insert	\N	{"po_name": "owner_can_destroy", "po_value": "off"}	postgres	localhost	2026-12-24 12:17:29.31438+00	\N	postgres
4	policies	insert	\N	{"po_name": "adopt_principals", "po_value": "off"}	postgres	localhost	2026-12-24 12:17:29.314656+00	\N	postgres
5	policies	insert	\N	{"po_name": "enforce_expiry", "po_value": "on"}	postgres	localhost	2026-12-24 12:17:29.314936+00	\N	postgres
6	policies	insert	\N	{"po_name": "require_gssapi", "po_value": "off"}	postgres	localhost	2026-12-24 12:17:29.315189+00	\N	postgres
7	policies	insert	\N	{"po_name": "standby_get", "po_value": "refuse"}	postgres	localhost	2026-12-24 12:17:29.315476+00	\N	postgres
8	policies	insert	\N	{"po_name": "versions_kept", "po_value": "10"}	postgres	localhost	2026-12-24 12:17:29.315726+00	\N	postgres
9	policies	insert	\N	{"po_name": "password_length", "po_value": "32"}	postgres	localhost	2026-12-24 12:17:29.316044+00	\N	postgres
10	policies	insert	\N	{"po_name": "keep_destroyed", "po_value": "7d"}	postgres	localhost	2026-12-24 12:17:29.316311+00	\N	postgres
11	policies	insert	\N	{"po_name": "max_object_size", "po_value": "64MB"}	postgres	localhost	2026-12-24 12:17:29.317376+00	\N	postgres
12	policies	insert	\N	{"po_name": "session_timeout", "po_value": "20min"}	postgres	localhost	2026-12-24 12:17:29.317634+00	\N	postgres
13	policies	insert	\N	{"po_name": "mapping_scope_type", "po_value": "global"}	postgres	localhost	2026-12-24 12:17:29.318175+00	\N	postgres
14	auth_methods	insert	\N	{"am_name": "password", "am_enabled": true, "am_function": null, "am_supplemental": null, "am_function_owner": null, "am_supplemental_owner": null}	postgres	localhost	2026-12-24 12:17:29.318636+00	\N	postgres
15	auth_methods	insert	\N	{"am_name": "gssapi", "am_enabled": true, "am_function": null, "am_supplemental": null, "am_function_owner": null, "am_supplemental_owner": null}	postgres	localhost	2026-12-24 12:17:29.318934+00	\N	postgres
16	enctypes	insert	\N	{"en_name": "aes128-cts-hmac-sha1-96"}	postgres	localhost	2026-12-24 12:17:29.323542+00	\N	postgres
17	enctypes	insert	\N	{"en_name": "aes256-cts-hmac-sha1-96"}	postgres	localhost	2026-12-24 12:17:29.323736+00	\N	postgres
18	enctypes	insert	\N	{"en_name": "aes128-cts-hmac-sha256-128"}	postgres	localhost	2026-12-24 12:17:29.323936+00	\N	postgres
19	enctypes	insert	\N	{"en_name": "aes256-cts-hmac-sha384-192"}	postgres	localhost	2026-12-24 12:17:29.32411+00	\N	postgres
20	policies	update	{"po_name": "versions_kept", "po_value": "10"}	{"po_name": "versions_kept", "po_value": "5"}	postgres	localhost	2026-12-24 12:17:29.326725+00	\N	postgres
21	types	insert	\N	{"ty_name": "pin", "ty_class": "registered", "ty_function": "public.pin()", "ty_function_owner": "postgres"}	postgres	localhost	2026-12-24 12:17:29.335014+00	\N	postgres
22	acl_schemes	insert	\N	{"as_name": "same", "as_class": "registered", "as_function": "public.same(text,text,text,text)", "as_function_owner": "postgres"}	postgres	localhost	2026-12-24 12:17:29.340998+00	\N	postgres
23	hooks	insert	\N	{"ho_name": "verify_name", "ho_function": "public.no_tabs(text,text,text)", "ho_function_owner": "postgres"}	postgres	localhost	2026-12-24 12:17:29.342568+00	\N	postgres
24	auth_methods	insert	\N	{"am_name": "word", "am_enabled": true, "am_function": "public.knows_word(text,text,text)", "am_supplemental": null, "am_function_owner": "postgres", "am_supplemental_owner": null}	postgres	localhost	2026-12-24 12:17:29.344055+00	\N	postgres
25	users	insert	\N	{"us_id": 1, "us_name": "alice", "us_db_role": null, "us_disabled": false, "us_attributes": {"desk": 7}}	admin	localhost	2026-12-24 12:17:29.35113+00	\N	postgres
26	scopes	insert	\N	{"type": "personal", "sc_id": 100, "sc_key": "alice", "sc_link": null, "sc_type": 2, "sc_user": 1}	admin	localhost	2026-12-24 12:17:29.356721+00	\N	postgres
27	passwords	set password	\N	{"user": "alice", "pw_user": 1}	admin	localhost	2026-12-24 12:17:29.408591+00	\N	postgres
28	users	insert	\N	{"us_id": 2, "us_name": "bob", "us_db_role": null, "us_disabled": false, "us_attributes": {}}	admin	localhost	2026-12-24 12:17:29.411827+00	\N	postgres
29	scopes	insert	\N	{"type": "personal", "sc_id": 101, "sc_key": "bob", "sc_link": null, "sc_type": 2, "sc_user": 2}	admin	localhost	2026-12-24 12:17:29.412343+00	\N	postgres
30	users	insert	\N	{"us_id": 3, "us_name": "carol", "us_db_role": null, "us_disabled": false, "us_attributes": {}}	admin	localhost	2026-12-24 12:17:29.412911+00	\N	postgres
31	scopes	insert	\N	{"type": "personal", "sc_id": 102, "sc_key": "carol", "sc_link": null, "sc_type": 2, "sc_user": 3}	admin	localhost	2026-12-24 12:17:29.413323+00	\N	postgres
32	groups	insert	\N	{"gr_id": 1, "gr_link": null, "gr_name": "staff", "gr_linked": false, "gr_attributes": {}}	admin	localhost	2026-12-24 12:17:29.419359+00	\N	postgres
33	group_members	insert	\N	{"user": "alice", "group": "staff", "gm_user": 1, "gm_group": 1}	admin	localhost	2026-12-24 12:17:29.421108+00	\N	postgres
34	group_members	insert	\N	{"user": "bob", "group": "staff", "gm_user": 2, "gm_group": 1}	admin	localhost	2026-12-24 12:17:29.421677+00	\N	postgres
35	rules	insert	\N	{"group": "staff", "ru_user": null, "ru_group": 1, "ru_allows": true, "ru_target": "wiki", "ru_privilege": "edit"}	admin	localhost	2026-12-24 12:17:29.422886+00	\N	postgres
36	rules	insert	\N	{"user": "bob", "ru_user": 2, "ru_group": null, "ru_allows": false, "ru_target": "wiki", "ru_privilege": "edit"}	admin	localhost	2026-12-24 12:17:29.423574+00	\N	postgres
37	scope_types	insert	\N	{"sy_id": 100, "sy_name": "org", "sy_comment": null}	admin	localhost	2026-12-24 12:17:29.424809+00	\N	postgres
38	scope_types	insert	\N	{"sy_id": 101, "sy_name": "project", "sy_comment": null}	admin	localhost	2026-12-24 12:17:29.425143+00	\N	postgres
39	privileges	insert	\N	{"pr_id": 100, "pr_name": "read", "pr_comment": null, "pr_promote_to": null}	admin	localhost	2026-12-24 12:17:29.42632+00	\N	postgres
40	privileges	insert	\N	{"pr_id": 101, "pr_name": "write", "pr_comment": null, "pr_promote_to": null}	admin	localhost	2026-12-24 12:17:29.426627+00	\N	postgres
41	role_types	insert	\N	{"rt_id": 100, "rt_name": "job", "rt_comment": null}	admin	localhost	2026-12-24 12:17:29.432888+00	\N	postgres
42	roles	insert	\N	{"ro_id": 100, "ro_name": "viewer", "ro_type": 1, "ro_comment": null, "ro_implicit": false, "ro_immutable": false}	admin	localhost	2026-12-24 12:17:29.434787+00	\N	postgres
43	roles	insert	\N	{"ro_id": 101, "ro_name": "editor", "ro_type": 100, "ro_comment": null, "ro_implicit": false, "ro_immutable": false}	admin	localhost	2026-12-24 12:17:29.435322+00	\N	postgres
44	role_privileges	insert	\N	{"role": "viewer", "rp_role": 100, "privilege": "read", "rp_privilege": 100}	admin	localhost	2026-12-24 12:17:29.436983+00	\N	postgres
45	role_privileges	insert	\N	{"role": "editor", "rp_role": 101, "privilege": "write", "rp_privilege": 101}	admin	localhost	2026-12-24 12:17:29.437516+00	\N	postgres
46	role_roles	insert	\N	{"role": "editor", "scope": "global", "rr_role": 101, "included": "viewer", "rr_scope": 1, "rr_included": 100}	admin	localhost	2026-12-24 12:17:29.442804+00	\N	postgres
47	global_acls	insert	\N	{"ga_acl": 2, "ga_capability": "audit"}	admin	localhost	2026-12-24 12:17:29.45841+00	\N	postgres
48	data_keys	rotate	\N	{"key": 2}	postgres	localhost	2026-12-24 12:17:29.496361+00	\N	postgres
49	sync_targets	insert	\N	{"st_name": "legacy"}	admin	localhost	2026-12-24 12:17:29.504008+00	\N	postgres
50	links	insert	\N	{"li_id": 1, "li_part": "public.orgs", "li_type": 100, "li_roles": null, "li_table": "public.orgs", "li_prefix": "", "li_key_column": "id", "li_parent_type": null, "li_role_column": null, "li_user_column": null, "li_creator_role": null, "li_group_column": null, "li_parent_column": null, "li_expires_column": null}	postgres	localhost	2026-12-24 12:17:29.528364+00	\N	postgres
51	scopes	insert	\N	{"type": "org", "sc_id": 103, "sc_key": "1", "sc_link": 1, "sc_type": 100, "sc_user": null}	postgres	localhost	2026-12-24 12:17:29.537573+00	\N	postgres
52	scopes	insert	\N	{"type": "org", "sc_id": 104, "sc_key": "2", "sc_link": 1, "sc_type": 100, "sc_user": null}	postgres	localhost	2026-12-24 12:17:29.537603+00	\N	postgres
53	links	insert	\N	{"li_id": 2, "li_part": "public.projects", "li_type": 101, "li_roles": null, "li_table": "public.projects", "li_prefix": "", "li_key_column": "id", "li_parent_type": 100, "li_role_column": null, "li_user_column": null, "li_creator_role": null, "li_group_column": null, "li_parent_column": "org", "li_expires_column": null}	postgres	localhost	2026-12-24 12:17:29.541772+00	\N	postgres
54	links	insert	\N	{"li_id": 3, "li_part": "public.zone_1", "li_type": 101, "li_roles": null, "li_table": "public.projects", "li_prefix": "", "li_key_column": "id", "li_parent_type": 100, "li_role_column": null, "li_user_column": null, "li_creator_role": null, "li_group_column": null, "li_parent_column": "org", "li_expires_column": null}	postgres	localhost	2026-12-24 12:17:29.542115+00	\N	postgres
55	links	insert	\N	{"li_id": 4, "li_part": "public.zone_2", "li_type": 101, "li_roles": null, "li_table": "public.projects", "li_prefix": "", "li_key_column": "id", "li_parent_type": 100, "li_role_column": null, "li_user_column": null, "li_creator_role": null, "li_group_column": null, "li_parent_column": "org", "li_expires_column": null}	postgres	localhost	2026-12-24 12:17:29.542418+00	\N	postgres
56	scopes	insert	\N	{"type": "project", "sc_id": 105, "sc_key": "10", "sc_link": 3, "sc_type": 101, "sc_user": null}	postgres	localhost	2026-12-24 12:17:29.551686+00	\N	postgres
57	scope_parents	insert	\N	{"scope": "project:10", "parent": "org:1", "sp_scope": 105, "sp_linked": true, "sp_parent": 103}	postgres	localhost	2026-12-24 12:17:29.552924+00	\N	postgres
58	scopes	insert	\N	{"type": "project", "sc_id": 106, "sc_key": "20", "sc_link": 4, "sc_type": 101, "sc_user": null}	postgres	localhost	2026-12-24 12:17:29.55395+00	\N	postgres
59	scope_parents	insert	\N	{"scope": "project:20", "parent": "org:2", "sp_scope": 106, "sp_linked": true, "sp_parent": 104}	postgres	localhost	2026-12-24 12:17:29.554615+00	\N	postgres
60	links	insert	\N	{"li_id": 5, "li_part": "public.members", "li_type": 100, "li_roles": [100, 101], "li_table": "public.members", "li_prefix": "", "li_key_column": "org", "li_parent_type": null, "li_role_column": "role", "li_user_column": "who", "li_creator_role": null, "li_group_column": null, "li_parent_column": null, "li_expires_column": null}	postgres	localhost	2026-12-24 12:17:29.563205+00	\N	postgres
61	assignments	insert	\N	{"role": "editor", "user": "alice", "scope": "org:1", "ag_link": 5, "ag_role": 101, "ag_user": 1, "ag_group": null, "ag_scope": 103, "ag_source": "ec2222a4213ce3cb41d1df57a580f148", "ag_expires": null, "ag_everyone": false, "ag_former_name": null}	postgres	localhost	2026-12-24 12:17:29.573952+00	\N	postgres
62	assignments	insert	\N	{"role": "editor", "user": "bob", "scope": "org:2", "ag_link": 5, "ag_role": 101, "ag_user": 2, "ag_group": null, "ag_scope": 104, "ag_source": "41629e32dde6eaa60f1f2f803c7e88dc", "ag_expires": null, "ag_everyone": false, "ag_former_name": null}	postgres	localhost	2026-12-24 12:17:29.573986+00	\N	postgres
63	protected tables	protect	\N	{"by": "scope", "also": false, "type": "org", "table": "public.projects", "column": "org", "inherit": true, "read_privilege": "read", "write_privilege": "write"}	postgres	localhost	2026-12-24 12:17:29.599138+00	\N	postgres
64	protected tables	protect	\N	{"by": "acl", "also": false, "table": "public.notes", "read_column": "acl", "write_column": "acl"}	postgres	localhost	2026-12-24 12:17:29.606723+00	\N	postgres
65	assignments	insert	\N	{"role": "viewer", "user": "carol", "scope": "project:20", "ag_link": null, "ag_role": 100, "ag_user": 3, "ag_group": null, "ag_scope": 106, "ag_source": null, "ag_expires": null, "ag_everyone": false, "ag_former_name": null}	postgres	localhost	2026-12-24 12:17:29.613298+00	\N	postgres
66	role_aliases	insert	\N	{"role": "viewer", "scope": "org:1", "ra_name": "guest", "ra_role": 100, "ra_scope": 103}	postgres	localhost	2026-12-24 12:17:29.614463+00	\N	postgres
67	users	insert	\N	{"us_id": 4, "us_name": "gone", "us_db_role": null, "us_disabled": false, "us_attributes": {}}	postgres	localhost	2026-12-24 12:17:29.619888+00	\N	postgres
68	scopes	insert	\N	{"type": "personal", "sc_id": 107, "sc_key": "gone", "sc_link": null, "sc_type": 2, "sc_user": 4}	postgres	localhost	2026-12-24 12:17:29.620705+00	\N	postgres
69	assignments	insert	\N	{"role": "viewer", "user": "gone", "scope": "org:1", "ag_link": 5, "ag_role": 100, "ag_user": 4, "ag_group": null, "ag_scope": 103, "ag_source": "ffaccbf2ab57dff841cbfaf80b3841c7", "ag_expires": null, "ag_everyone": false, "ag_former_name": null}	postgres	localhost	2026-12-24 12:17:29.623556+00	\N	postgres
70	assignments	delete	{"role": "viewer", "user": "gone", "scope": "org:1", "ag_link": 5, "ag_role": 100, "ag_user": 4, "ag_group": null, "ag_scope": 103, "ag_source": "ffaccbf2ab57dff841cbfaf80b3841c7", "ag_expires": null, "ag_everyone": false, "ag_former_name": null}	\N	postgres	localhost	2026-12-24 12:17:29.630799+00	\N	postgres
71	users	delete	{"us_id": 4, "us_name": "gone", "us_db_role": null, "us_disabled": false, "us_attributes": {}}	\N	postgres	localhost	2026-12-24 12:17:29.643503+00	\N	postgres
72	scopes	delete	{"type": "personal", "sc_id": 107, "sc_key": "gone", "sc_link": null, "sc_type": 2, "sc_user": 4}	\N	postgres	localhost	2026-12-24 12:17:29.644987+00	\N	postgres
73	namespaces	insert	\N	{"ns_prefix": "shop:", "ns_managers": null}	postgres	localhost	2026-12-24 12:17:29.653639+00	\N	postgres
74	links	insert	\N	{"li_id": 6, "li_part": "public.teammates", "li_type": 1, "li_roles": [], "li_table": "public.teammates", "li_prefix": "shop:", "li_key_column": null, "li_parent_type": null, "li_role_column": null, "li_user_column": "who", "li_creator_role": null, "li_group_column": "team", "li_parent_column": null, "li_expires_column": null}	postgres	localhost	2026-12-24 12:17:29.660646+00	\N	postgres
75	users	insert	\N	{"us_id": 5, "us_name": "shop:1", "us_db_role": null, "us_disabled": false, "us_attributes": {}}	postgres	localhost	2026-12-24 12:17:29.671723+00	\N	postgres
76	scopes	insert	\N	{"type": "personal", "sc_id": 108, "sc_key": "shop:1", "sc_link": null, "sc_type": 2, "sc_user": 5}	postgres	localhost	2026-12-24 12:17:29.672258+00	\N	postgres
77	groups	insert	\N	{"gr_id": 2, "gr_link": null, "gr_name": "shop:red", "gr_linked": true, "gr_attributes": {}}	postgres	localhost	2026-12-24 12:17:29.673084+00	\N	postgres
78	groups	update	{"gr_id": 2, "gr_link": null, "gr_name": "shop:red", "gr_linked": true, "gr_attributes": {}}	{"gr_id": 2, "gr_link": 6, "gr_name": "shop:red", "gr_linked": true, "gr_attributes": {}}	postgres	localhost	2026-12-24 12:17:29.673852+00	\N	postgres
79	linked_members	insert	\N	{"user": "shop:1", "group": "shop:red", "lm_link": 6, "lm_user": 5, "lm_group": 2, "lm_source": "a09c044c4544ba015e5a06c2c7766806", "lm_former_name": null}	postgres	localhost	2026-12-24 12:17:29.674904+00	\N	postgres
80	groups	insert	\N	{"gr_id": 3, "gr_link": null, "gr_name": "shop:all", "gr_linked": false, "gr_attributes": {}}	postgres	localhost	2026-12-24 12:17:29.680903+00	\N	postgres
81	group_groups	insert	\N	{"group": "shop:all", "member": "shop:red", "gg_group": 3, "gg_member": 2}	postgres	localhost	2026-12-24 12:17:29.682+00	\N	postgres
82	assignments	insert	\N	{"role": "viewer", "group": "shop:all", "scope": "org:2", "ag_link": null, "ag_role": 100, "ag_user": null, "ag_group": 3, "ag_scope": 104, "ag_source": null, "ag_expires": "2999-01-01T00:00:00+00:00", "ag_everyone": false, "ag_former_name": null}	postgres	localhost	2026-12-24 12:17:29.683335+00	\N	postgres
83	tokens	create	\N	{"tk_id": 1, "tk_parent": null, "tk_comment": null, "tk_expires": "2999-01-01 00:00:00", "tk_principal": "shop:1"}	postgres	localhost	2026-12-24 12:17:29.691059+00	\N	postgres
84	issuers	insert	\N	{"is_id": 1, "is_keys": null, "is_issuer": "issuer", "is_prefix": "shop:", "is_audience": "audience", "is_keys_url": null, "is_subject_claim": "sub"}	postgres	localhost	2026-12-24 12:17:29.693077+00	\N	postgres
85	folders	insert	\N	{"fo_prefix": "orgs/", "fo_readers": null, "fo_writers": null, "fo_managers": null, "fo_scope_type": 100, "fo_read_privilege": 100, "fo_write_privilege": 101, "fo_manage_privilege": null}	postgres	localhost	2026-12-24 12:17:29.701672+00	\N	postgres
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
1	\\x01e6bd0e56ca0b527afb920cb3a82d60594f763ebbdfb3525e676e7951cb5167a208aa12f762c19b1b63b27992a3456a4dd2c151d5955e9f46cfecd23299bf80e79c47196bda0cbd5b	2026-12-24 12:17:29.312194+00	\\x106bcb09cfbd0cba6aa94ac2df4ab31d
2	\\x019235585edafaf41c8d532987d14038867470a028cb11e7f7df3b69705ccd77dd20ad0852d2c8976f29d38ab0f262294d3e29d7cbb2f18e26a49042859f44e86fcee1320d8e4fcb8c	2026-12-24 12:17:29.496154+00	\\x1a5d400ea6f821f90164dd7f458caf61
\.
COPY wallet.denial_journal (dn_id, dn_action, dn_type, dn_name, dn_message, dn_by, dn_from, dn_on, dn_via, dn_login, dn_count) FROM stdin;
1	get	file	db	bob not authorized to get file:db	bob	localhost	2026-12-24 12:17:29.827971+00	\N	bob	1
\.
COPY wallet.denials (dn_id, dn_action, dn_type, dn_name, dn_message, dn_by, dn_from, dn_on, dn_via, dn_login, dn_count) FROM stdin;
\.
COPY wallet.destroyed_objects (do_id, do_type, do_name, do_owner, do_acl_get, do_acl_store, do_acl_show, do_acl_destroy, do_acl_flags, do_expires, do_created_by, do_created_from, do_created_on, do_stored_by, do_stored_from, do_stored_on, do_comment, do_version, do_flags, do_by, do_from, do_on, do_kept_until) FROM stdin;
17	file	doomed	\N	\N	\N	\N	\N	\N	\N	admin	localhost	2026-12-24 12:17:29.488511+00	\N	\N	\N	\N	0	{}	admin	localhost	2026-12-24 12:17:29.489453+00	2026-12-31 12:17:29.489453+00
\.
COPY wallet.types (ty_name, ty_class, ty_function, ty_function_owner) FROM stdin;
pin	registered	public.pin()	postgres
\.
COPY wallet.objects (ob_type, ob_name, ob_owner, ob_acl_get, ob_acl_store, ob_acl_show, ob_acl_destroy, ob_acl_flags, ob_expires, ob_created_by, ob_created_from, ob_created_on, ob_stored_by, ob_stored_from, ob_stored_on, ob_comment, ob_id, ob_version) FROM stdin;
file	clé à molette	3	\N	\N	\N	\N	\N	\N	admin	localhost	2026-12-24 12:17:29.470934+00	admin	localhost	2026-12-24 12:17:29.472995+00	\N	6	1
password	frozen	2	\N	\N	\N	\N	\N	\N	admin	localhost	2026-12-24 12:17:29.483833+00	admin	localhost	2026-12-24 12:17:29.485664+00	back\\slash	11	2
file	db	2	\N	\N	\N	\N	\N	\N	admin	localhost	2026-12-24 12:17:29.461139+00	admin	localhost	2026-12-24 12:17:29.498013+00	\N	1	3
pin	door	3	\N	\N	\N	\N	\N	\N	admin	localhost	2026-12-24 12:17:29.499465+00	\N	\N	\N	\N	21	1
file	orgs/1/key	\N	\N	\N	\N	\N	\N	\N	postgres	localhost	2026-12-24 12:17:29.704592+00	postgres	localhost	2026-12-24 12:17:29.705795+00	\N	25	1
pg-password	carol	2	\N	\N	\N	\N	\N	\N	postgres	localhost	2026-12-24 12:17:29.707288+00	\N	\N	\N	\N	28	1
keytab	service/web	\N	\N	\N	\N	\N	\N	\N	admin	localhost	2026-12-24 12:17:29.721894+00	\N	\N	\N	\N	31	0
duo	vpn	\N	\N	\N	\N	\N	\N	\N	admin	localhost	2026-12-24 12:17:29.721894+00	\N	\N	\N	\N	32	0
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
1	2	\\x0134d72e8067837d8c48cc30bf73ea7ca24681835e80db0cd5436bdb85fd2d7432b0a0f59d6252cac4132a4b9d9ae05895d6c8e755a6a441a8672d9c1d2250379680e5adc827634d072f375390d727c7edd148ca129a756f4b41e89698f62011f7e1161f75d812dd0e50304e986e9bd6014f98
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
2	file	db	create	\N	\N	\N	\N	admin	localhost	2026-12-24 12:17:29.461681+00	\N	1	\N	postgres
3	file	db	set	owner	\N	\N	2	admin	localhost	2026-12-24 12:17:29.46203+00	\N	1	\N	postgres
4	file	db	store	\N	\N	\N	\N	admin	localhost	2026-12-24 12:17:29.468653+00	\N	1	1	postgres
5	file	db	store	\N	\N	\N	\N	admin	localhost	2026-12-24 12:17:29.47009+00	\N	1	2	postgres
7	file	old	create	\N	\N	\N	\N	admin	localhost	2026-12-24 12:17:29.47119+00	\N	6	\N	postgres
8	file	old	set	owner	\N	\N	3	admin	localhost	2026-12-24 12:17:29.471343+00	\N	6	\N	postgres
9	file	old	store	\N	\N	\N	\N	admin	localhost	2026-12-24 12:17:29.473183+00	\N	6	1	postgres
10	file	clé à molette	rename	\N	\N	old	clé à molette	admin	localhost	2026-12-24 12:17:29.477746+00	\N	6	\N	postgres
12	password	frozen	create	\N	\N	\N	\N	admin	localhost	2026-12-24 12:17:29.48413+00	\N	11	\N	postgres
13	password	frozen	set	owner	\N	\N	2	admin	localhost	2026-12-24 12:17:29.484257+00	\N	11	\N	postgres
14	password	frozen	store	\N	\N	\N	\N	admin	localhost	2026-12-24 12:17:29.485846+00	\N	11	2	postgres
15	password	frozen	set	comment	\N	\N	back\\slash	admin	localhost	2026-12-24 12:17:29.486807+00	\N	11	\N	postgres
16	password	frozen	set	flags	\N	\N	locked	admin	localhost	2026-12-24 12:17:29.487847+00	\N	11	\N	postgres
18	file	doomed	create	\N	\N	\N	\N	admin	localhost	2026-12-24 12:17:29.488713+00	\N	17	\N	postgres
19	file	doomed	destroy	\N	\N	\N	\N	admin	localhost	2026-12-24 12:17:29.490617+00	\N	17	\N	postgres
20	file	db	store	\N	\N	\N	\N	admin	localhost	2026-12-24 12:17:29.498239+00	\N	1	3	postgres
22	pin	door	create	\N	\N	\N	\N	admin	localhost	2026-12-24 12:17:29.499756+00	\N	21	\N	postgres
23	pin	door	set	owner	\N	\N	3	admin	localhost	2026-12-24 12:17:29.499911+00	\N	21	\N	postgres
26	file	orgs/1/key	create	\N	\N	\N	\N	postgres	localhost	2026-12-24 12:17:29.705191+00	\N	25	\N	postgres
27	file	orgs/1/key	store	\N	\N	\N	\N	postgres	localhost	2026-12-24 12:17:29.706136+00	\N	25	1	postgres
29	pg-password	carol	create	\N	\N	\N	\N	postgres	localhost	2026-12-24 12:17:29.707605+00	\N	28	\N	postgres
30	pg-password	carol	set	owner	\N	\N	2	postgres	localhost	2026-12-24 12:17:29.707734+00	\N	28	\N	postgres
\.
COPY wallet.object_journal (oh_id, oh_type, oh_name, oh_action, oh_field, oh_type_field, oh_old, oh_new, oh_by, oh_from, oh_on, oh_via, oh_object, oh_version, oh_login) FROM stdin;
24	pin	door	get	\N	\N	\N	\N	admin	localhost	2026-12-24 12:17:29.501372+00	\N	21	1	postgres
33	file	db	get	\N	\N	\N	\N	alice	localhost	2026-12-24 12:17:29.777834+00	\N	1	3	alice
\.
COPY wallet.object_scopes (os_object, os_path, os_type, os_scope) FROM stdin;
25	orgs/1/	100	103
\.
COPY wallet.object_versions (ov_object, ov_version, ov_key, ov_by, ov_from, ov_on, ov_data) FROM stdin;
1	1	1	admin	localhost	2026-12-24 12:17:29.468298+00	\\x01e089b13a90d49d03fb47a5ee9d1d816fb1ad931b88986f915dddb4aa5b5ee73911269fcca6cba08ee13a81
1	2	1	admin	localhost	2026-12-24 12:17:29.469896+00	\\x015128be9c33eb14f2286a636373a88d10d89a571e1bf4b95a39958ee0e414d0cb1c00ec27ab0c815f97981b
6	1	1	admin	localhost	2026-12-24 12:17:29.472995+00	\\x01f90836401f05565d9412523ee8e2835b36f06ce35027ad95e1df09f49030eaa0aeebf30db7122e3245ae716d48568666f311da53191718dc7aadad7c5f1ba4a52c7370adfb83438b6b58577813b4819f806a2495b4b81c054193d1bdb15d6f2a52390478b041f217f9eca8161c604ae1919ea32593cc77341801458e4a71116bf560727baa361ae7c1ef84fc2deea6c0b20a50450ca113260eed5de7e1f41b61c745f6e37b0253bcfea286b58a255f457930e8ded530d015ebf7ce42e5346462dabf67ead042ec5114cc2ea9e2ddef94ce03ff741758c402d14edf079c2b60f966b45067fd8030d0149c14dd7ebb8ff21d9d4aa2a8bafb0956573e6287822ad608bcb5f77f98305d2fac745ae3645fec1ca132dd50a4935efde1202efb67b9d9aec151c97fe18d097901516238a061cd395b6895fa21ee45ff105e17d5793be032b3045b5ef45237fb56139036dd14351bab0c2ff26708053a5e5d469689518fd707db4308c1f9397f75864b909e69ffbf28bc6b020718aa74a9e625d0bdcca0d649d7cc77ae368516b1b63683852756a4be7ccc091fc1621cbf6abf3466824ed51bb25e33a3f6fd8bb2ea12bc3581d684ff52d90cedb95bd8783eae0fa1c4808bc76378747355cac7e5a47ef3741e07b4cd371a18af1299ce91392cd7200f5ee71631f3b45049cee7591d8f1df424e44636d8cc0fcaf219c13b2c10a0ce3ba4cfb0abe2620d731cf3e2266de4e3bd2ce1f847cddaf3ce715140565f026ad34fc716a8708ca9f2028cb8a96675323fa551c7009bbf6c2d6a510953e4b4eb5ca2e661727d670064b6a6c4cec2726c60069ebe716f25b2f6142b7788fd9941f1646299a46d0e7a464288abac677e124557f59d186453d1667ab243c6e9d29079958d14176bb8a489155918e9fce85baa37cde76c50ac0ecc62d45b47449fc5b4ead73e1eb7d1a62c0d3456dcd9d6b019736338e9d0834f6edd52a984bb6cea7cab25dd8a93d8a26fe0b6e7e3333922c87b2a9c7c54a414e124113181eb5d613eaebb133f47c93b218526b861ac2e217fd6887281660632d03680d44a0029fee44bc8aea0303e78a314e1c2f11fce697842f93323dcfdf96d60f712ea0b55a770ee303b82c2fb7d762f5bad99c5747b6583a5302a59a951d10cab3df040bc9446726b6c14ac520861d9d847986f0295f9b3ddf0a4287aa97d9bc3c275cf6a40cd4338a2c11ebabc8f48fb819fe2a93d374f7a4ead57e0f4acfce49b5aba5bc205ec368a8173a92117f1ed3535b17577f922ac5acdd655d0bb358c008431b7dcb3c383faf5594149c9b6afe067b3dd4dfca72bf8b847fd13b46e7eeeab7813908d2e209ac0abced4c9bb19527db9282bcc82ffdaa4aafacacbcf64b6f86d6b4b4ec3fbc65e9e431791ed60d23fc567736366a4a6711ea99ebfb3a068f468d37eef6005b4ea2a1fbbfa8800ecf657c390c2de360a5ac4c8e226ec6cdfb0e680477796ac1bab291cbb23cad4e4b5f4b54f06fde07c8bb7941b8e2384bc016b173b1aaf2c4d10f691b67d0357ef7f9328d69c4bac2cb1d4b92ff15bf5070af44a4f312a047314814af7cbb589c1a26f689f7e1372505646b935879377e88760492575cb6bcbfd81a791f38a12bceb8dc903dfb44b25f321cadec2d65592a70667eb7d2b9ff9cb130676bc8e32b28d09bd488213751ad7e4a801b513bfcabc2466408e8e19810f7f5a8ac3224bbb01a284ec24078906cdaec31695732f0c32a2a426376156f4b080f6d12e0fe2d5ba86533eff8e03fb79f5dd6588718dc4615a3a56f683ad8927a844822b0108e4f8a7054d668d403a95b852a6f7b7c7fcb3877c3693d977b53acbf0e2294efe5ce86c534cf2f6e51ba2fadb29ded20803ffb0546e4b0d61b916028abdfb0162eb8c53b66516a7b1825b195d2c30d21caf28b4b3e26e516c8e13390a7d4a43dc8a66ffc89152edcdd7e46decafef3552695cff449c103d28a5dcdd08e61cfe5a8ea1690e85b76386193ead9b52cc651bb95a4eedefb022236fff636115c3be3c761e98ff253db76150a0801e806e5f5d2675dcf83db9ebb6173227d3e270706bed6b18c1e5c5aae036ad53153ef16094faa4a142c07d29898309d6d21d5bbc1ed41355d4ad174c09c899ee660d7ae81697dc8c14d77f572ec13e73b987a80354293a5eedb548ff51577f5c3d231b0e76069ecd0cd696aa84744a0eceb4f3f80cf214de62e9931b069265449be80cf77695d3880e9de3860739ef47b5e8466224d5e4a55748a4bcdcc87f0c04c080c0972057767641d9afd526a8cc2415eacf6408bb067389347ded104aac7a04fef2e5ae9b1b65d3f836726529e5823ebf8cf4e6b9b823f13b112850615e2b56ea10cc7160dbfcd74fe73d7f9830ca02c5a7677023bf3c8b1d9063879e43abd581b1b948065e9420819b96ccb12627605ef2a000ed146b8c27ae050926f75658d2fbdfd937b04f34b713bb910d7a22e828dc180559c7003812d81ade73e56d899cea481d377aa9a537eb8db5c5f4a96a74cfba3c01519464b0af8ead010ba80779b70d538838dd7058cdfce2465450f3df57352885a75cf206f53b27368a1d74e6d64576c97249fcc9a82ab5f4cdf7e761ba2c5dcdf4a04c8865f863568f19993e871907ba9bac4a13118415f101d5b7dba39b2576ae90888cab9b6b08d1e898de895ae7094e7e1bc4da8804ea1f9a594a98ba71f5e3f0a71b4ebe7adb6794a84fa8c1a22c75d79276a5e4b21eb77f568a2eb593dc3751e5bbd80b249e680a16b882c0bdd64a1ad2114f1e89fe6febb85dd2fdc5eade0bbfe05a8206fd64b9e3a1899f0579c3553ee3e8461bdedfa84b00501734200aeb0e676d245a2cabc65ee9d507888346938b999df74952a7817925d8522d7c0a29ff8ea907d06a5a50f10a938b875fc6ae906f21380a4a9eb51ffa67eacac30e7bea81c40cb6e577f564a6adb710b5ac251c35d77d6e5147dcf46766d5556d955a2c096b3c1084d34cda42c97938f61a543e996f72f991571784efa5c36b2b4b11df03d06e46c9f6b77a1eab8ee94144e6c285dadcb931dcfa0a0f8aec11b9c2d5659e093591651699ec0b06b6c7ff9167a5297f63dfe535d5c521e8f54d733c695d138c5ea121c807de6c01c7dd389df18fec5ec96035ab1f5410171806d6bd5660b5dfc58efc54f514e28c6155b0b8ee7665c70a7b8848ef60bb74866e967a0d193257b0f5858102e71587681bf723e1736a99d227bf4a48130036bbd25b63789b0609f282ed26b1055b3478f5a7d0f0b7a57e12f9b8d7b91abd66b5a2d2d685317ba1347d333c8fc085876f3dad7d177e72e8eaf8f85208c0a356a13ccd259f03efecdaf85bea91beec83b684e228a511df92f5f10c2ff5167ac324cfda629204331436f018680012039045dd2e3365e9d263fc7655b3a6f55fc8
11	1	1	admin	localhost	2026-12-24 12:17:29.484554+00	\\x010e8cf96b5dd0257e2d8ebad75f6d1fe9da99de7abca6f71171f6798ddb073d0ad5e1f8d5355b05b35d72609abdba60c38fa02bcbe36b9d2638f6dbbc52368b73915ff8145b7e0c26
11	2	1	admin	localhost	2026-12-24 12:17:29.485664+00	\\x01e87f9013fd576dc52d5ea370c642e361db0352047755714a9842f2e9c48abf9675ac09b509d4b90898294e
1	3	2	admin	localhost	2026-12-24 12:17:29.498013+00	\\x019e85192f3cefe07b717060f6698105f69b703cab4e984abd90ed181ad854e757614de541cc54b3405360e84bc4
21	1	2	admin	localhost	2026-12-24 12:17:29.500318+00	\\x014eee5df33012c93768ac7c16bced179d852bdc558782f08e341e47dbb586a9337039f055f04764136cc242ad
25	1	2	postgres	localhost	2026-12-24 12:17:29.705795+00	\\x016de532384eb82071a56a270b23eb8b2f62021e0a86fc485dc3072481ebf3b93f78ceaee0b9dd8dd89697d299
28	1	2	postgres	localhost	2026-12-24 12:17:29.720624+00	\\x01fc2b5ef6a943f265b29fa861e04e238ddee2754c274522e90db1b671ff1d94cd5f4845cb053a3bcc36a90da577a946cac77fa4dfd2acc33d05868442b926f10e403ac6c9f1a8118a
\.
COPY wallet.passwords (pw_user, pw_hash, pw_set_on) FROM stdin;
1	$argon2id$v=19$m=19456,t=2,p=1$jZbPGPt4ixHRaTpfSeIIwQ$2DgQ8zNDHsMhJTLTTVH3BXlvXH+CMXQlkaOgO89QL8Q	2026-12-24 12:17:29.408059+00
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
28	\\x7bc3b35fc01d46ece433ae03b9c11ee68236989611c681ba44c89e5985d4df2e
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
1	shop:1	\\xefa4eea928d2dacfbbc9476b18e764a2352cd43a1eb6ffd124b9c34e48379495	2999-01-01 00:00:00+00	f	\N	\N	\N	\N	postgres	2026-12-24 12:17:29.690647+00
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
