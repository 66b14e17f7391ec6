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
COPY wallet.groups (gr_id, gr_name, gr_attributes) FROM stdin;
1	staff	{}
\.
COPY wallet.scope_types (sy_id, sy_name, sy_comment) FROM stdin;
100	org	\N
101	project	\N
\.
COPY wallet.links (li_id, li_table, li_part, li_type, li_key_column, li_parent_type, li_parent_column, li_user_column, li_roles, li_role_column, li_prefix) FROM stdin;
1	public.orgs	public.orgs	100	id	\N	\N	\N	\N	\N	
2	public.projects	public.projects	101	id	100	org	\N	\N	\N	
3	public.projects	public.zone_1	101	id	100	org	\N	\N	\N	
4	public.projects	public.zone_2	101	id	100	org	\N	\N	\N	
5	public.members	public.members	100	org	\N	\N	who	{100,101}	role	
\.
COPY wallet.role_types (rt_id, rt_name, rt_comment) FROM stdin;
100	job	\N
\.
COPY wallet.roles (ro_id, ro_name, ro_type, ro_implicit, ro_immutable, ro_comment) FROM stdin;
100	viewer	1	f	f	\N
101	editor	100	f	f	\N
\.
COPY wallet.users (us_id, us_name, us_db_role, us_attributes) FROM stdin;
1	alice	\N	{"desk": 7}
2	bob	\N	{}
3	carol	\N	{}
\.
COPY wallet.scopes (sc_id, sc_type, sc_key, sc_user, sc_link) FROM stdin;
100	2	alice	1	\N
101	2	bob	2	\N
102	2	carol	3	\N
103	100	1	\N	1
104	100	2	\N	1
105	101	10	\N	3
106	101	20	\N	4
\.
COPY wallet.acl_entries (ae_id, ae_scheme, ae_identifier, ae_expires, ae_nested, ae_group, ae_role, ae_scope) FROM stdin;
1	krb5	admin	\N	\N	\N	\N	\N
2	krb5	alice	\N	\N	\N	\N	\N
3	nested	web	\N	2	\N	\N	\N
3	same	carol	2999-01-01 00:00:00+00	\N	\N	\N	\N
\.
COPY wallet.acl_history (ah_id, ah_acl, ah_name, ah_action, ah_scheme, ah_identifier, ah_by, ah_from, ah_on, ah_via, ah_expires, ah_comment, ah_login) FROM stdin;
1	1	ADMIN	create	\N	\N	postgres	localhost	2026-12-23 19:38:59.527336+00	\N	\N	\N	postgres
2	1	ADMIN	add	krb5	admin	postgres	localhost	2026-12-23 19:38:59.529225+00	\N	\N	\N	postgres
3	2	web	create	\N	\N	admin	localhost	2026-12-23 19:38:59.691009+00	\N	\N	\N	postgres
4	3	all	create	\N	\N	admin	localhost	2026-12-23 19:38:59.691451+00	\N	\N	\N	postgres
5	4	gone	create	\N	\N	admin	localhost	2026-12-23 19:38:59.692375+00	\N	\N	\N	postgres
6	4	gone	destroy	\N	\N	admin	localhost	2026-12-23 19:38:59.696345+00	\N	\N	\N	postgres
7	2	web	add	krb5	alice	admin	localhost	2026-12-23 19:38:59.697522+00	\N	\N	\N	postgres
8	3	all	add	nested	web	admin	localhost	2026-12-23 19:38:59.698649+00	\N	\N	\N	postgres
9	3	all	add	same	carol	admin	localhost	2026-12-23 19:38:59.699223+00	\N	2999-01-01 00:00:00+00	\N	postgres
\.
COPY wallet.admin_history (ad_id, ad_subject, ad_action, ad_old, ad_new, ad_by, ad_from, ad_on, ad_via, ad_login) FROM stdin;
1	data_keys	init	\N	\N	postgres	localhost	2026-12-23 19:38:59.579716+00	\N	postgres
2	policies	insert	\N	{"po_name": "admin_data_access", "po_value": "on"}	postgres	localhost	2026-12-23 19:38:59.580637+00	\N	postgres
3	policies	insert	\N	{"po_name": "owner_can_destroy", "po_value": "off"}	postgres	localhost	2026-12-23 19:38:59.581107+00	\N	postgres
4	policies	insert	\N	{"po_name": "enforce_expiry", "po_value": "on"}	postgres	localhost	2026-12-23 19:38:59.581583+00	\N	postgres
5	policies	insert	\N	{"po_name": "require_gssapi", "po_value": "off"}	postgres	localhost	2026-12-23 19:38:59.582083+00	\N	postgres
6	policies	insert	\N	{"po_name": "standby_get", "po_value": "refuse"}	postgres	localhost	2026-12-23 19:38:59.58257+00	\N	postgres
7	policies	insert	\N	{"po_name": "versions_kept", "po_value": "10"}	postgres	localhost	2026-12-23 19:38:59.583049+00	\N	postgres
8	policies	insert	\N	{"po_name": "max_object_size", "po_value": "64MB"}	postgres	localhost	2026-12-23 19:38:59.583597+00	\N	postgres
9	policies	insert	\N	{"po_name": "session_timeout", "po_value": "20min"}	postgres	localhost	2026-12-23 19:38:59.58409+00	\N	postgres
10	policies	insert	\N	{"po_name": "mapping_scope_type", "po_value": "global"}	postgres	localhost	2026-12-23 19:38:59.585082+00	\N	postgres
11	auth_methods	insert	\N	{"am_name": "password", "am_enabled": true, "am_function": null, "am_supplemental": null, "am_function_owner": null, "am_supplemental_owner": null}	postgres	localhost	2026-12-23 19:38:59.585936+00	\N	postgres
12	auth_methods	insert	\N	{"am_name": "gssapi", "am_enabled": true, "am_function": null, "am_supplemental": null, "am_function_owner": null, "am_supplemental_owner": null}	postgres	localhost	2026-12-23 19:38:59.586465+00	\N	postgres
13	enctypes	insert	\N	{"en_name": "aes128-cts-hmac-sha1-96"}	postgres	localhost	2026-12-23 19:38:59.587384+00	\N	postgres
14	enctypes	insert	\N	{"en_name": "aes256-cts-hmac-sha1-96"}	postgres	localhost	2026-12-23 19:38:59.58771+00	\N	postgres
15	enctypes	insert	\N	{"en_name": "aes128-cts-hmac-sha256-128"}	postgres	localhost	2026-12-23 19:38:59.588007+00	\N	postgres
16	enctypes	insert	\N	{"en_name": "aes256-cts-hmac-sha384-192"}	postgres	localhost	2026-12-23 19:38:59.588348+00	\N	postgres
17	policies	update	{"po_name": "versions_kept", "po_value": "10"}	{"po_name": "versions_kept", "po_value": "5"}	postgres	localhost	2026-12-23 19:38:59.591282+00	\N	postgres
18	types	insert	\N	{"ty_name": "pin", "ty_class": "registered", "ty_function": "public.pin()", "ty_function_owner": "postgres"}	postgres	localhost	2026-12-23 19:38:59.603733+00	\N	postgres
19	acl_schemes	insert	\N	{"as_name": "same", "as_class": "registered", "as_function": "public.same(text,text,text,text)", "as_function_owner": "postgres"}	postgres	localhost	2026-12-23 19:38:59.606711+00	\N	postgres
20	hooks	insert	\N	{"ho_name": "verify_name", "ho_function": "public.no_tabs(text,text,text)", "ho_function_owner": "postgres"}	postgres	localhost	2026-12-23 19:38:59.609375+00	\N	postgres
21	auth_methods	insert	\N	{"am_name": "word", "am_enabled": true, "am_function": "public.knows_word(text,text,text)", "am_supplemental": null, "am_function_owner": "postgres", "am_supplemental_owner": null}	postgres	localhost	2026-12-23 19:38:59.611906+00	\N	postgres
22	users	insert	\N	{"us_id": 1, "us_name": "alice", "us_db_role": null, "us_attributes": {"desk": 7}}	admin	localhost	2026-12-23 19:38:59.6209+00	\N	postgres
23	scopes	insert	\N	{"type": "personal", "sc_id": 100, "sc_key": "alice", "sc_link": null, "sc_type": 2, "sc_user": 1}	admin	localhost	2026-12-23 19:38:59.623177+00	\N	postgres
24	passwords	set password	\N	{"user": "alice", "pw_user": 1}	admin	localhost	2026-12-23 19:38:59.669869+00	\N	postgres
25	users	insert	\N	{"us_id": 2, "us_name": "bob", "us_db_role": null, "us_attributes": {}}	admin	localhost	2026-12-23 19:38:59.670987+00	\N	postgres
26	scopes	insert	\N	{"type": "personal", "sc_id": 101, "sc_key": "bob", "sc_link": null, "sc_type": 2, "sc_user": 2}	admin	localhost	2026-12-23 19:38:59.671465+00	\N	postgres
27	users	insert	\N	{"us_id": 3, "us_name": "carol", "us_db_role": null, "us_attributes": {}}	admin	localhost	2026-12-23 19:38:59.672047+00	\N	postgres
28	scopes	insert	\N	{"type": "personal", "sc_id": 102, "sc_key": "carol", "sc_link": null, "sc_type": 2, "sc_user": 3}	admin	localhost	2026-12-23 19:38:59.672459+00	\N	postgres
29	groups	insert	\N	{"gr_id": 1, "gr_name": "staff", "gr_attributes": {}}	admin	localhost	2026-12-23 19:38:59.674424+00	\N	postgres
30	group_members	insert	\N	{"user": "alice", "group": "staff", "gm_user": 1, "gm_group": 1}	admin	localhost	2026-12-23 19:38:59.676119+00	\N	postgres
31	group_members	insert	\N	{"user": "bob", "group": "staff", "gm_user": 2, "gm_group": 1}	admin	localhost	2026-12-23 19:38:59.676746+00	\N	postgres
32	rules	insert	\N	{"group": "staff", "ru_user": null, "ru_group": 1, "ru_allows": true, "ru_target": "wiki", "ru_privilege": "edit"}	admin	localhost	2026-12-23 19:38:59.678118+00	\N	postgres
33	rules	insert	\N	{"user": "bob", "ru_user": 2, "ru_group": null, "ru_allows": false, "ru_target": "wiki", "ru_privilege": "edit"}	admin	localhost	2026-12-23 19:38:59.678806+00	\N	postgres
34	scope_types	insert	\N	{"sy_id": 100, "sy_name": "org", "sy_comment": null}	admin	localhost	2026-12-23 19:38:59.68008+00	\N	postgres
35	scope_types	insert	\N	{"sy_id": 101, "sy_name": "project", "sy_comment": null}	admin	localhost	2026-12-23 19:38:59.680412+00	\N	postgres
36	privileges	insert	\N	{"pr_id": 100, "pr_name": "read", "pr_comment": null, "pr_promote_to": null}	admin	localhost	2026-12-23 19:38:59.681694+00	\N	postgres
37	privileges	insert	\N	{"pr_id": 101, "pr_name": "write", "pr_comment": null, "pr_promote_to": null}	admin	localhost	2026-12-23 19:38:59.682043+00	\N	postgres
38	role_types	insert	\N	{"rt_id": 100, "rt_name": "job", "rt_comment": null}	admin	localhost	2026-12-23 19:38:59.683313+00	\N	postgres
39	roles	insert	\N	{"ro_id": 100, "ro_name": "viewer", "ro_type": 1, "ro_comment": null, "ro_implicit": false, "ro_immutable": false}	admin	localhost	2026-12-23 19:38:59.685134+00	\N	postgres
40	roles	insert	\N	{"ro_id": 101, "ro_name": "editor", "ro_type": 100, "ro_comment": null, "ro_implicit": false, "ro_immutable": false}	admin	localhost	2026-12-23 19:38:59.685646+00	\N	postgres
41	role_privileges	insert	\N	{"role": "viewer", "rp_role": 100, "privilege": "read", "rp_privilege": 100}	admin	localhost	2026-12-23 19:38:59.687227+00	\N	postgres
42	role_privileges	insert	\N	{"role": "editor", "rp_role": 101, "privilege": "write", "rp_privilege": 101}	admin	localhost	2026-12-23 19:38:59.68777+00	\N	postgres
43	role_roles	insert	\N	{"role": "editor", "scope": "global", "rr_role": 101, "included": "viewer", "rr_scope": 1, "rr_included": 100}	admin	localhost	2026-12-23 19:38:59.689698+00	\N	postgres
44	global_acls	insert	\N	{"ga_acl": 2, "ga_capability": "audit"}	admin	localhost	2026-12-23 19:38:59.700704+00	\N	postgres
45	data_keys	rotate	\N	{"key": 2}	postgres	localhost	2026-12-23 19:38:59.722543+00	\N	postgres
46	sync_targets	insert	\N	{"st_name": "legacy"}	admin	localhost	2026-12-23 19:38:59.728379+00	\N	postgres
47	links	insert	\N	{"li_id": 1, "li_part": "public.orgs", "li_type": 100, "li_roles": null, "li_table": "public.orgs", "li_prefix": "", "li_key_column": "id", "li_parent_type": null, "li_role_column": null, "li_user_column": null, "li_parent_column": null}	postgres	localhost	2026-12-23 19:38:59.747289+00	\N	postgres
48	scopes	insert	\N	{"type": "org", "sc_id": 103, "sc_key": "1", "sc_link": 1, "sc_type": 100, "sc_user": null}	postgres	localhost	2026-12-23 19:38:59.752532+00	\N	postgres
49	scopes	insert	\N	{"type": "org", "sc_id": 104, "sc_key": "2", "sc_link": 1, "sc_type": 100, "sc_user": null}	postgres	localhost	2026-12-23 19:38:59.753084+00	\N	postgres
50	links	insert	\N	{"li_id": 2, "li_part": "public.projects", "li_type": 101, "li_roles": null, "li_table": "public.projects", "li_prefix": "", "li_key_column": "id", "li_parent_type": 100, "li_role_column": null, "li_user_column": null, "li_parent_column": "org"}	postgres	localhost	2026-12-23 19:38:59.757845+00	\N	postgres
51	links	insert	\N	{"li_id": 3, "li_part": "public.zone_1", "li_type": 101, "li_roles": null, "li_table": "public.projects", "li_prefix": "", "li_key_column": "id", "li_parent_type": 100, "li_role_column": null, "li_user_column": null, "li_parent_column": "org"}	postgres	localhost	2026-12-23 19:38:59.758386+00	\N	postgres
52	links	insert	\N	{"li_id": 4, "li_part": "public.zone_2", "li_type": 101, "li_roles": null, "li_table": "public.projects", "li_prefix": "", "li_key_column": "id", "li_parent_type": 100, "li_role_column": null, "li_user_column": null, "li_parent_column": "org"}	postgres	localhost	2026-12-23 19:38:59.758885+00	\N	postgres
53	scopes	insert	\N	{"type": "project", "sc_id": 105, "sc_key": "10", "sc_link": 3, "sc_type": 101, "sc_user": null}	postgres	localhost	2026-12-23 19:38:59.767229+00	\N	postgres
54	scope_parents	insert	\N	{"scope": "project:10", "parent": "org:1", "sp_scope": 105, "sp_linked": true, "sp_parent": 103}	postgres	localhost	2026-12-23 19:38:59.768809+00	\N	postgres
55	scopes	insert	\N	{"type": "project", "sc_id": 106, "sc_key": "20", "sc_link": 4, "sc_type": 101, "sc_user": null}	postgres	localhost	2026-12-23 19:38:59.769583+00	\N	postgres
56	scope_parents	insert	\N	{"scope": "project:20", "parent": "org:2", "sp_scope": 106, "sp_linked": true, "sp_parent": 104}	postgres	localhost	2026-12-23 19:38:59.770415+00	\N	postgres
57	links	insert	\N	{"li_id": 5, "li_part": "public.members", "li_type": 100, "li_roles": [100, 101], "li_table": "public.members", "li_prefix": "", "li_key_column": "org", "li_parent_type": null, "li_role_column": "role", "li_user_column": "who", "li_parent_column": null}	postgres	localhost	2026-12-23 19:38:59.774454+00	\N	postgres
58	assignments	insert	\N	{"role": "editor", "user": "alice", "scope": "org:1", "ag_link": 5, "ag_role": 101, "ag_user": 1, "ag_scope": 103, "ag_source": "ec2222a4213ce3cb41d1df57a580f148", "ag_former_name": null}	postgres	localhost	2026-12-23 19:38:59.782367+00	\N	postgres
59	assignments	insert	\N	{"role": "editor", "user": "bob", "scope": "org:2", "ag_link": 5, "ag_role": 101, "ag_user": 2, "ag_scope": 104, "ag_source": "41629e32dde6eaa60f1f2f803c7e88dc", "ag_former_name": null}	postgres	localhost	2026-12-23 19:38:59.783213+00	\N	postgres
60	protected tables	protect	\N	{"by": "scope", "also": false, "type": "org", "table": "public.projects", "column": "org", "inherit": true, "read_privilege": "read", "write_privilege": "write"}	postgres	localhost	2026-12-23 19:38:59.794953+00	\N	postgres
61	protected tables	protect	\N	{"by": "acl", "also": false, "table": "public.notes", "read_column": "acl", "write_column": "acl"}	postgres	localhost	2026-12-23 19:38:59.798722+00	\N	postgres
62	assignments	insert	\N	{"role": "viewer", "user": "carol", "scope": "project:20", "ag_link": null, "ag_role": 100, "ag_user": 3, "ag_scope": 106, "ag_source": null, "ag_former_name": null}	postgres	localhost	2026-12-23 19:38:59.800992+00	\N	postgres
63	role_aliases	insert	\N	{"role": "viewer", "scope": "org:1", "ra_name": "guest", "ra_role": 100, "ra_scope": 103}	postgres	localhost	2026-12-23 19:38:59.802949+00	\N	postgres
64	users	insert	\N	{"us_id": 4, "us_name": "gone", "us_db_role": null, "us_attributes": {}}	postgres	localhost	2026-12-23 19:38:59.803833+00	\N	postgres
65	scopes	insert	\N	{"type": "personal", "sc_id": 107, "sc_key": "gone", "sc_link": null, "sc_type": 2, "sc_user": 4}	postgres	localhost	2026-12-23 19:38:59.804512+00	\N	postgres
66	assignments	insert	\N	{"role": "viewer", "user": "gone", "scope": "org:1", "ag_link": 5, "ag_role": 100, "ag_user": 4, "ag_scope": 103, "ag_source": "ffaccbf2ab57dff841cbfaf80b3841c7", "ag_former_name": null}	postgres	localhost	2026-12-23 19:38:59.8073+00	\N	postgres
67	assignments	delete	{"role": "viewer", "user": "gone", "scope": "org:1", "ag_link": 5, "ag_role": 100, "ag_user": 4, "ag_scope": 103, "ag_source": "ffaccbf2ab57dff841cbfaf80b3841c7", "ag_former_name": null}	\N	postgres	localhost	2026-12-23 19:38:59.811503+00	\N	postgres
68	users	delete	{"us_id": 4, "us_name": "gone", "us_db_role": null, "us_attributes": {}}	\N	postgres	localhost	2026-12-23 19:38:59.816437+00	\N	postgres
69	scopes	delete	{"type": "personal", "sc_id": 107, "sc_key": "gone", "sc_link": null, "sc_type": 2, "sc_user": 4}	\N	postgres	localhost	2026-12-23 19:38:59.818063+00	\N	postgres
\.
COPY wallet.admin_journal (ad_id, ad_subject, ad_action, ad_old, ad_new, ad_by, ad_from, ad_on, ad_via, ad_login) FROM stdin;
\.
COPY wallet.assignments (ag_user, ag_role, ag_scope, ag_link, ag_source, ag_former_name) FROM stdin;
1	101	103	5	ec2222a4213ce3cb41d1df57a580f148	\N
2	101	104	5	41629e32dde6eaa60f1f2f803c7e88dc	\N
3	100	106	\N	\N	\N
\.
COPY wallet.auth_methods (am_name, am_enabled, am_function, am_function_owner, am_supplemental, am_supplemental_owner) FROM stdin;
password	t	\N	\N	\N	\N
gssapi	t	\N	\N	\N	\N
word	t	public.knows_word(text,text,text)	postgres	\N	\N
\.
COPY wallet.data_keys (dk_id, dk_wrapped, dk_created_on, dk_label) FROM stdin;
1	\\x01d93017543a1822a7850dabd45185955de4bee9bd920c455c18308fddc6a8ea0bb1b8f96e72043f206bc45ed500c59d52d248edd8b091c331fba4e82e859771d6f5d0bfdb27a87dc8	2026-12-23 19:38:59.5778+00	\\xcf1be279117f700ebc6f669e3167d2a9
2	\\x0175308eb71d43f63739b261d4ec2073bd5fb40152f81c363df780b9449da8a367514ffaaad4395dfb4db49a698f1547e72400e4d03a7f441c9fd28acef6198ea01172d34f014fd5b2	2026-12-23 19:38:59.722369+00	\\x7cee81d71b0bf9410c412e1941d10ecb
\.
COPY wallet.denial_journal (dn_id, dn_action, dn_type, dn_name, dn_message, dn_by, dn_from, dn_on, dn_via, dn_login, dn_count) FROM stdin;
1	get	file	db	bob not authorized to get file:db	bob	localhost	2026-12-23 19:38:59.869597+00	\N	bob	1
\.
COPY wallet.denials (dn_id, dn_action, dn_type, dn_name, dn_message, dn_by, dn_from, dn_on, dn_via, dn_login, dn_count) FROM stdin;
\.
COPY wallet.types (ty_name, ty_class, ty_function, ty_function_owner) FROM stdin;
pin	registered	public.pin()	postgres
\.
COPY wallet.objects (ob_type, ob_name, ob_owner, ob_acl_get, ob_acl_store, ob_acl_show, ob_acl_destroy, ob_acl_flags, ob_expires, ob_created_by, ob_created_from, ob_created_on, ob_stored_by, ob_stored_from, ob_stored_on, ob_comment, ob_id, ob_version) FROM stdin;
file	clé à molette	3	\N	\N	\N	\N	\N	\N	admin	localhost	2026-12-23 19:38:59.708589+00	admin	localhost	2026-12-23 19:38:59.710746+00	\N	6	1
password	frozen	2	\N	\N	\N	\N	\N	\N	admin	localhost	2026-12-23 19:38:59.714672+00	admin	localhost	2026-12-23 19:38:59.716509+00	back\\slash	11	2
file	db	2	\N	\N	\N	\N	\N	\N	admin	localhost	2026-12-23 19:38:59.703351+00	admin	localhost	2026-12-23 19:38:59.724209+00	\N	1	3
pin	door	3	\N	\N	\N	\N	\N	\N	admin	localhost	2026-12-23 19:38:59.725407+00	\N	\N	\N	\N	21	1
keytab	service/web	\N	\N	\N	\N	\N	\N	\N	admin	localhost	2026-12-23 19:38:59.818761+00	\N	\N	\N	\N	25	0
duo	vpn	\N	\N	\N	\N	\N	\N	\N	admin	localhost	2026-12-23 19:38:59.818761+00	\N	\N	\N	\N	26	0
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
COPY wallet.group_members (gm_group, gm_user) FROM stdin;
1	1
1	2
\.
COPY wallet.hooks (ho_name, ho_function, ho_function_owner) FROM stdin;
verify_name	public.no_tabs(text,text,text)	postgres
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
COPY wallet.object_history (oh_id, oh_type, oh_name, oh_action, oh_field, oh_type_field, oh_old, oh_new, oh_by, oh_from, oh_on, oh_via, oh_object, oh_version, oh_login) FROM stdin;
2	file	db	create	\N	\N	\N	\N	admin	localhost	2026-12-23 19:38:59.703826+00	\N	1	\N	postgres
3	file	db	set	owner	\N	\N	2	admin	localhost	2026-12-23 19:38:59.704193+00	\N	1	\N	postgres
4	file	db	store	\N	\N	\N	\N	admin	localhost	2026-12-23 19:38:59.706067+00	\N	1	1	postgres
5	file	db	store	\N	\N	\N	\N	admin	localhost	2026-12-23 19:38:59.707572+00	\N	1	2	postgres
7	file	old	create	\N	\N	\N	\N	admin	localhost	2026-12-23 19:38:59.708814+00	\N	6	\N	postgres
8	file	old	set	owner	\N	\N	3	admin	localhost	2026-12-23 19:38:59.708945+00	\N	6	\N	postgres
9	file	old	store	\N	\N	\N	\N	admin	localhost	2026-12-23 19:38:59.710943+00	\N	6	1	postgres
10	file	clé à molette	rename	\N	\N	old	clé à molette	admin	localhost	2026-12-23 19:38:59.713861+00	\N	6	\N	postgres
12	password	frozen	create	\N	\N	\N	\N	admin	localhost	2026-12-23 19:38:59.714894+00	\N	11	\N	postgres
13	password	frozen	set	owner	\N	\N	2	admin	localhost	2026-12-23 19:38:59.715027+00	\N	11	\N	postgres
14	password	frozen	store	\N	\N	\N	\N	admin	localhost	2026-12-23 19:38:59.716698+00	\N	11	2	postgres
15	password	frozen	set	comment	\N	\N	back\\slash	admin	localhost	2026-12-23 19:38:59.717803+00	\N	11	\N	postgres
16	password	frozen	set	flags	\N	\N	locked	admin	localhost	2026-12-23 19:38:59.718936+00	\N	11	\N	postgres
18	file	doomed	create	\N	\N	\N	\N	admin	localhost	2026-12-23 19:38:59.719822+00	\N	17	\N	postgres
19	file	doomed	destroy	\N	\N	\N	\N	admin	localhost	2026-12-23 19:38:59.72126+00	\N	17	\N	postgres
20	file	db	store	\N	\N	\N	\N	admin	localhost	2026-12-23 19:38:59.72443+00	\N	1	3	postgres
22	pin	door	create	\N	\N	\N	\N	admin	localhost	2026-12-23 19:38:59.725631+00	\N	21	\N	postgres
23	pin	door	set	owner	\N	\N	3	admin	localhost	2026-12-23 19:38:59.725788+00	\N	21	\N	postgres
\.
COPY wallet.object_journal (oh_id, oh_type, oh_name, oh_action, oh_field, oh_type_field, oh_old, oh_new, oh_by, oh_from, oh_on, oh_via, oh_object, oh_version, oh_login) FROM stdin;
24	pin	door	get	\N	\N	\N	\N	admin	localhost	2026-12-23 19:38:59.727322+00	\N	21	1	postgres
27	file	db	get	\N	\N	\N	\N	alice	localhost	2026-12-23 19:38:59.846299+00	\N	1	3	alice
\.
COPY wallet.object_versions (ov_object, ov_version, ov_key, ov_by, ov_from, ov_on, ov_data) FROM stdin;
1	1	1	admin	localhost	2026-12-23 19:38:59.705696+00	\\x011237e8aba50068f0df65375951922c0be8b22faa858c80c24869b166a53201b3340983acdcea05c72cee50
1	2	1	admin	localhost	2026-12-23 19:38:59.707373+00	\\x0130ff3c0800f7e1fa9c6026f624d6733ecf31f3f5d3371689a09028ff7a8e3707e973c8180434a295487fec
6	1	1	admin	localhost	2026-12-23 19:38:59.710746+00	\\x0126fb56a7e176607e02e28c49008d27f81a4fe87288410a6298edb2068891e2855356ada72c3d33a050469c80b00fbb9a32d01dd10be1ca7927fab18007e54d31269b51d3f8166b22c950e780959bf8921015d2871f3afb3c38f1f77cef4de93e4b4497b0534292066f339530ceef1e47d7e6d2edb33175a23aff85776218e4c5fa5c8261d2566150dd511b2ef4f85aa4bba2daea1089cee7c6f5b2c3533cfd1b912264b3a433fee21748d1cd3ae29763d809411a8c48eb69dfd3d0b52ea54786779ace56e7bd79140309a84590af6e9824a54fc6b9bdd762297331cb231ab84be474cea92c7399fcfc958fd06a92bc6de4b6dcbda44217b987b2b1002347aa0cc90568195d3c13c9408dd6e0241053fcf5d4d432bc0607b9f08aea6bf0db79bc6eb649fa86dd912e2a65006271ffc2f977b80a5c3506b1a5efc3f427555254ba2743dcf347346fc621bb2a0ed33931e6d648c4843cb40bd1eb67eff87484c72e39af2bc2a74a6720c9b2398bc6550312dba420abf38995b45a4793e5a5a1759afd6736cc4a0473a4c1c6be198b11691b39bddb0da9b4e77b86e2a182ef0def8e70ff754237207e0f715eca895c41669a66e5c7e73d09be6e487a8a352bf5f60282f3acf80165bafb1e04b329be3ec855af0934fac979c34a91a9e0df84fa8a8026ba233b822ae63e86ad44ef2deaad0543adbaaa0ea3a1edee7b4d8209dc2b427f54e9b2c260a72cb47867c7c0bb5026c8d4d706aa27ad41dc15b317aa9fa8d6c9e7b8f68e2f54b8b43532e7adbad4e82c44a530f6021555ec3410d4287e98cd78231ef2a496240bd01417ad5d7c6d343ad1daa1d6fd927bd13e7bb63ac01a80ef595b262a628501f8aa970e2b67488ba1e4cc9fa835c23616ec067c3c2c10538b377030565617b79572e35f5cbd8cc38c8e97b544d2f1d2014065923889e22be24dc75aa3607053ef28f5fa5986f78374de510072f2da4f408a7d1f69e97d5d5cb1facaace69f6f1ab30fbe20dba7b3dc1de959d0f7da2f1d4758093f5d1cf6376ab1c14ca0a25cbe0e27b10f7a59cc3a2b6fc4e0d8eb0246b4f4d695da2bc3a7643061bf048a4994e1cddfc769dfc32cd9d0ffb4892c9812c8a0120a6ab52b87b4b6d2b70911a021d047fd8176f1860b1ece1e04807a831cd678bfabc4b9b6fd822069a15b4358554c907fd23637be2b991ff9e5dfd4d64b57e76608a5946300001b9423a5e6640d2af29c512c55b3a4084a7135e0e4903d617dab1d0117d3e8d17bbac750c4dc679c270045f16d376b18dc96a3064cafdc077cb1d9a12d2213f5bcbcaaa6c57b941bdcf9aa96ea584067aac31e1de6e01ed9504b9ab2d79ee50c802ab149b44cf9ba41edbe2a37eee1d3e88f1b2afdebb243f43a9e4ed27ef6865f30570851831b4f17e2e5f56d192729fdba208f1b20c265c506daff19c79e0e0a6d9afa2f9a2c6655d472d4e23ddd1ab2d49e4cb5dc0f3350d01659c2d677351d9a73013d171098fae1ecbdcba2fb5df17ba20e16392d9ebb8c00d10efa4be7b1b84f4eca39016f77478e067878e2d0d520d891203656b19013169fa8cbd9c1372253fc9f2ac5d51227099bf0b32889e4b5625c4cc6dbb6a2a153bb2e9daae937a015e4ff1c260e7bf369f43ae6c5a0aac9714ed6b623558afed6015df662f1cbfaa8d58feb93d98de104624662a2e39dec745ee910e7dd10ab644a4c643341cb2cee9f9910b38f873bb91d89bb4876560611bf027c093694dee3b30522c288ee6fca96a687c04097308833e33f0189d2030413c51a7ac7fbd32a2ddb7f077ed0012e89ed88c856cbc26de1574382913118b68d773409523b752a0fbaa97647862dc9f0d6598be9021eefb34d0a0b3772c04b61c9e5260d98eeabcbd467e6d7be23e40447b9c3a92fc47da820c9038e98adc7e13ba5c60cd97febb907e93c9dc0b7b570e03ebf5072f83da15c407e70707205da099db122b064689e8c9b650309f1a032462d50ea1de6da843a60df843137051562bb47524bc77f70cd8cc9763bc578935c6b31e810a87c3e2544af0888284822ad0d2b6434c53e0c2b90a864b74a6cd516a0d78654dbdcb3cd6a9721229de41bab869dd67e8f6e626091940b181b9efb827e5dd454276f5e4e6dab773cbe0da10a33bf783a3fed4e7052c8c741ae0894a38df5230c6d76c6ae9fec055e8a4b7566a644f0f5a4c48c66b94f1b46e66b622dc1d74460e5a796064c1c9963194fd2499ff0512b64d3936faa24fdb6de2dd1d4c31cc75c3ac479a096a22f7d5b0ed1a5933e5262d1797b7d07f43ea23f570c063147372ae53adaef16ea29af8210697b297601d323a5dccb8a52d5b9306fb6c80841216332dcfdfcc1ea5bb4325a97d42ef4a3631f4a96cc1dd8fb71bf3145dc666c3c9f19e44a5673c51e1bcb5c731f8a293693a3dd0686e40368ed13291a709f2a9eb7ebc78ff57392013f4713290c3bd37848ec8f8fa8e1010629da166c4133b7ad36bbc7bd7851481990c5c2672fe320f5eddff3cc8aef6911934731934a417d6f6afa10e3bebf7588d37e2a349efafb9c3a1e6b0a24a6a8c5fce87f720aa531a4e168ee33a6a91350bfd136b825bd41e60350128461166204b754ef9861c3013de5510f0b7463bfdc29f280c4a499d6905bdd487b05dafdd402bb83b9696e7f12e211f4de78db63ee81d7c22094991f8762f5da480abae7bf416b7f7c328835414c6af1e96b33bf7ec2da032b56de56c6db6b5496a2a1edf79537bafcfa849c1ca9c67bdea488aee6b1e79515f5cf04c700e887f2f12b516ea8a3cbc99c5981229d8f577567d6cc8e6a348dc0782db138af604a7dc78abfdeeaa254a3e536f36f029b73e0387d801dde34f99753570f91b8dcd24bd6b6b9fb9acb5267e6dc1b9d93f47ba509267b43a0132b848940c60087585aae53fa7af320957dfefa3051a4924f7d1f83b6d9790b76f86da0c9bb6af6679f69daaa5768bcceb994f2c2c5255b8f924aa74f5e80c87357582c811ac8e5cd78d575b359301f70ef0f0a52560c2627418cb74c2d6c29044f20fd36df1252e7b98e376be01aa243f669f8b08f3932637e1e581442ad61b63bbe52797072d748d8d6fc1331ced4cd8bc48021e92489de335ae65703e42cec324260e18bf91e63f49cf22430e7c19dd753544164e3a0b9ed1230657dc2330d34beac6b9496d82dc65841ee9fdca69ec33db84d725a467ededbc7aaa9e2876bf5c3a9d303932c8193999ccbac33450342922206f2c66fdee1b820d24779e9106b78bd32d7efdef1c0d0f4f1f4407c411a67d1a1f37a80a5d4148f865b9fa14cbcf514f1e11ac5aa8c00aa967293285b6523e41a0cb50ba04ff1e3bb37164aefdb151552d4c3b5ec15d9f2efcf3381d9dd732e70c09b4766c90de4fcc68bdad17074de44c5d65cfe6274220c4348b360671934fb
11	1	1	admin	localhost	2026-12-23 19:38:59.715319+00	\\x01983546bccc94c4cdf2b98f8e18ba03a758db055d0a453d3f49c4b6bf6a3ae34ca098f89a40a2f31e7ccd8bffb2e52e610b5b6f567d44e912c033816da8d42719ba6b3045f71dc73d
11	2	1	admin	localhost	2026-12-23 19:38:59.716509+00	\\x01a5353e2dd1efc210727b3cb88b6a4db55ad35ad45f3464e657b884070247b0b78603ede9f845a11d50399f
1	3	2	admin	localhost	2026-12-23 19:38:59.724209+00	\\x013242580e66ef14abab46e35f8fb6128232adf12ec7d48dc836eeaf7a48d70f3e43616dd0b5c918a8372b744d56
21	1	2	admin	localhost	2026-12-23 19:38:59.72623+00	\\x011ff39a17fa11ba96768259c3d0440f689416aa4af34badff7489797cd731b115e0030bbc6051b9f61bc15318
\.
COPY wallet.passwords (pw_user, pw_hash, pw_set_on) FROM stdin;
1	$argon2id$v=19$m=19456,t=2,p=1$Kf0+ZbYQo97n3E6k2j/aow$q7SFMyBN1zGasJEZmfSVxSYDGJKFG5ZaAmWuWGEoV2w	2026-12-23 19:38:59.669274+00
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
COPY wallet.waiting_rows (wr_table, wr_link, wr_state, wr_type, wr_key, wr_child, wr_source, wr_username, wr_user, wr_role, wr_role_name) FROM stdin;
public.members	5	orphaned	100	1	\N	ffaccbf2ab57dff841cbfaf80b3841c7	gone	\N	100	\N
\.
SELECT pg_catalog.setval('wallet.acl_history_ids', 9, true);
SELECT pg_catalog.setval('wallet.acl_ids', 4, true);
SELECT pg_catalog.setval('wallet.admin_history_ids', 69, true);
SELECT pg_catalog.setval('wallet.denials_ids', 1, true);
SELECT pg_catalog.setval('wallet.group_ids', 1, true);
SELECT pg_catalog.setval('wallet.link_ids', 5, true);
SELECT pg_catalog.setval('wallet.object_history_ids', 27, true);
SELECT pg_catalog.setval('wallet.privilege_ids', 101, true);
SELECT pg_catalog.setval('wallet.role_ids', 101, true);
SELECT pg_catalog.setval('wallet.role_type_ids', 100, true);
SELECT pg_catalog.setval('wallet.scope_ids', 107, true);
SELECT pg_catalog.setval('wallet.scope_type_ids', 101, true);
SELECT pg_catalog.setval('wallet.user_ids', 4, true);
ALTER TABLE ONLY public.orgs
    ADD CONSTRAINT orgs_pkey PRIMARY KEY (id);
CREATE TRIGGER "!wallet_follow_inserts" AFTER INSERT ON public.members FOR EACH ROW EXECUTE FUNCTION wallet.follow_link();
ALTER TABLE public.members ENABLE ALWAYS TRIGGER "!wallet_follow_inserts";
CREATE TRIGGER "!wallet_follow_inserts" AFTER INSERT ON public.orgs FOR EACH ROW EXECUTE FUNCTION wallet.follow_link();
ALTER TABLE public.orgs ENABLE ALWAYS TRIGGER "!wallet_follow_inserts";
CREATE TRIGGER "!wallet_follow_inserts" AFTER INSERT ON public.projects FOR EACH ROW EXECUTE FUNCTION wallet.follow_link();
ALTER TABLE public.projects ENABLE ALWAYS TRIGGER "!wallet_follow_inserts";
CREATE TRIGGER wallet_check_rows AFTER INSERT ON public.members FOR EACH ROW WHEN (false) EXECUTE FUNCTION wallet.follow_link();
CREATE TRIGGER wallet_check_rows AFTER INSERT ON public.orgs FOR EACH ROW WHEN (false) EXECUTE FUNCTION wallet.follow_link();
CREATE TRIGGER wallet_check_rows AFTER INSERT ON public.projects FOR EACH ROW WHEN (false) EXECUTE FUNCTION wallet.follow_link();
CREATE TRIGGER wallet_follow_rows AFTER DELETE ON public.members FOR EACH ROW EXECUTE FUNCTION wallet.follow_link();
ALTER TABLE public.members ENABLE ALWAYS TRIGGER wallet_follow_rows;
CREATE TRIGGER wallet_follow_rows AFTER DELETE ON public.orgs FOR EACH ROW EXECUTE FUNCTION wallet.follow_link();
ALTER TABLE public.orgs ENABLE ALWAYS TRIGGER wallet_follow_rows;
CREATE TRIGGER wallet_follow_rows AFTER DELETE ON public.projects FOR EACH ROW EXECUTE FUNCTION wallet.follow_link();
ALTER TABLE public.projects ENABLE ALWAYS TRIGGER wallet_follow_rows;
CREATE TRIGGER wallet_follow_statement AFTER INSERT OR DELETE OR UPDATE OR TRUNCATE ON public.members FOR EACH STATEMENT EXECUTE FUNCTION wallet.follow_link();
ALTER TABLE public.members ENABLE ALWAYS TRIGGER wallet_follow_statement;
CREATE TRIGGER wallet_follow_statement AFTER INSERT OR DELETE OR UPDATE OR TRUNCATE ON public.orgs FOR EACH STATEMENT EXECUTE FUNCTION wallet.follow_link();
ALTER TABLE public.orgs ENABLE ALWAYS TRIGGER wallet_follow_statement;
CREATE TRIGGER wallet_follow_statement AFTER INSERT OR DELETE OR UPDATE OR TRUNCATE ON public.projects FOR EACH STATEMENT EXECUTE FUNCTION wallet.follow_link();
ALTER TABLE public.projects ENABLE ALWAYS TRIGGER wallet_follow_statement;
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
