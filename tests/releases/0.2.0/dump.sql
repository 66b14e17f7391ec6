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
COPY wallet.links (li_id, li_table, li_part, li_type, li_key_column, li_parent_type, li_parent_column, li_user_column, li_roles, li_role_column) FROM stdin;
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
1	1	ADMIN	create	\N	\N	postgres	localhost	2026-12-22 03:52:16.169056+00	\N	\N	\N	postgres
2	1	ADMIN	add	krb5	admin	postgres	localhost	2026-12-22 03:52:16.172314+00	\N	\N	\N	postgres
3	2	web	create	\N	\N	admin	localhost	2026-12-22 03:52:16.450493+00	\N	\N	\N	postgres
4	3	all	create	\N	\N	admin	localhost	2026-12-22 03:52:16.451316+00	\N	\N	\N	postgres
5	4	gone	create	\N	\N	admin	localhost	2026-12-22 03:52:16.45215+00	\N	\N	\N	postgres
6	4	gone	destroy	\N	\N	admin	localhost	2026-12-22 03:52:16.460576+00	\N	\N	\N	postgres
7	2	web	add	krb5	alice	admin	localhost	2026-12-22 03:52:16.46388+00	\N	\N	\N	postgres
8	3	all	add	nested	web	admin	localhost	2026-12-22 03:52:16.46707+00	\N	\N	\N	postgres
9	3	all	add	same	carol	admin	localhost	2026-12-22 03:52:16.468723+00	\N	2999-01-01 00:00:00+00	\N	postgres
\.
COPY wallet.admin_history (ad_id, ad_subject, ad_action, ad_old, ad_new, ad_by, ad_from, ad_on, ad_via, ad_login) FROM stdin;
1	data_keys	init	\N	\N	postgres	localhost	2026-12-22 03:52:16.239735+00	\N	postgres
2	policies	insert	\N	{"po_name": "admin_data_access", "po_value": "on"}	postgres	localhost	2026-12-22 03:52:16.240891+00	\N	postgres
3	policies	insert	\N	{"po_name": "owner_can_destroy", "po_value": "off"}	postgres	localhost	2026-12-22 03:52:16.241584+00	\N	postgres
4	policies	insert	\N	{"po_name": "enforce_expiry", "po_value": "on"}	postgres	localhost	2026-12-22 03:52:16.24222+00	\N	postgres
5	policies	insert	\N	{"po_name": "require_gssapi", "po_value": "off"}	postgres	localhost	2026-12-22 03:52:16.242837+00	\N	postgres
6	policies	insert	\N	{"po_name": "standby_get", "po_value": "refuse"}	postgres	localhost	2026-12-22 03:52:16.243513+00	\N	postgres
7	policies	insert	\N	{"po_name": "versions_kept", "po_value": "10"}	postgres	localhost	2026-12-22 03:52:16.244153+00	\N	postgres
8	policies	insert	\N	{"po_name": "max_object_size", "po_value": "64MB"}	postgres	localhost	2026-12-22 03:52:16.2448+00	\N	postgres
9	policies	insert	\N	{"po_name": "session_timeout", "po_value": "20min"}	postgres	localhost	2026-12-22 03:52:16.245457+00	\N	postgres
10	policies	insert	\N	{"po_name": "mapping_scope_type", "po_value": "global"}	postgres	localhost	2026-12-22 03:52:16.24691+00	\N	postgres
11	auth_methods	insert	\N	{"am_name": "password", "am_enabled": true, "am_function": null, "am_supplemental": null, "am_function_owner": null, "am_supplemental_owner": null}	postgres	localhost	2026-12-22 03:52:16.24808+00	\N	postgres
12	auth_methods	insert	\N	{"am_name": "gssapi", "am_enabled": true, "am_function": null, "am_supplemental": null, "am_function_owner": null, "am_supplemental_owner": null}	postgres	localhost	2026-12-22 03:52:16.248773+00	\N	postgres
13	enctypes	insert	\N	{"en_name": "aes128-cts-hmac-sha1-96"}	postgres	localhost	2026-12-22 03:52:16.250144+00	\N	postgres
14	enctypes	insert	\N	{"en_name": "aes256-cts-hmac-sha1-96"}	postgres	localhost	2026-12-22 03:52:16.250582+00	\N	postgres
15	enctypes	insert	\N	{"en_name": "aes128-cts-hmac-sha256-128"}	postgres	localhost	2026-12-22 03:52:16.250999+00	\N	postgres
16	enctypes	insert	\N	{"en_name": "aes256-cts-hmac-sha384-192"}	postgres	localhost	2026-12-22 03:52:16.251486+00	\N	postgres
17	policies	update	{"po_name": "versions_kept", "po_value": "10"}	{"po_name": "versions_kept", "po_value": "5"}	postgres	localhost	2026-12-22 03:52:16.255992+00	\N	postgres
18	types	insert	\N	{"ty_name": "pin", "ty_class": "registered", "ty_function": "public.pin()", "ty_function_owner": "postgres"}	postgres	localhost	2026-12-22 03:52:16.265483+00	\N	postgres
19	acl_schemes	insert	\N	{"as_name": "same", "as_class": "registered", "as_function": "public.same(text,text,text,text)", "as_function_owner": "postgres"}	postgres	localhost	2026-12-22 03:52:16.270815+00	\N	postgres
20	hooks	insert	\N	{"ho_name": "verify_name", "ho_function": "public.no_tabs(text,text,text)", "ho_function_owner": "postgres"}	postgres	localhost	2026-12-22 03:52:16.276036+00	\N	postgres
21	auth_methods	insert	\N	{"am_name": "word", "am_enabled": true, "am_function": "public.knows_word(text,text,text)", "am_supplemental": null, "am_function_owner": "postgres", "am_supplemental_owner": null}	postgres	localhost	2026-12-22 03:52:16.280903+00	\N	postgres
22	users	insert	\N	{"us_id": 1, "us_name": "alice", "us_db_role": null, "us_attributes": {"desk": 7}}	admin	localhost	2026-12-22 03:52:16.291884+00	\N	postgres
23	scopes	insert	\N	{"type": "personal", "sc_id": 100, "sc_key": "alice", "sc_link": null, "sc_type": 2, "sc_user": 1}	admin	localhost	2026-12-22 03:52:16.295725+00	\N	postgres
24	passwords	set password	\N	{"user": "alice", "pw_user": 1}	admin	localhost	2026-12-22 03:52:16.395516+00	\N	postgres
25	users	insert	\N	{"us_id": 2, "us_name": "bob", "us_db_role": null, "us_attributes": {}}	admin	localhost	2026-12-22 03:52:16.397306+00	\N	postgres
26	scopes	insert	\N	{"type": "personal", "sc_id": 101, "sc_key": "bob", "sc_link": null, "sc_type": 2, "sc_user": 2}	admin	localhost	2026-12-22 03:52:16.398381+00	\N	postgres
27	users	insert	\N	{"us_id": 3, "us_name": "carol", "us_db_role": null, "us_attributes": {}}	admin	localhost	2026-12-22 03:52:16.399482+00	\N	postgres
28	scopes	insert	\N	{"type": "personal", "sc_id": 102, "sc_key": "carol", "sc_link": null, "sc_type": 2, "sc_user": 3}	admin	localhost	2026-12-22 03:52:16.400485+00	\N	postgres
29	groups	insert	\N	{"gr_id": 1, "gr_name": "staff", "gr_attributes": {}}	admin	localhost	2026-12-22 03:52:16.40472+00	\N	postgres
30	group_members	insert	\N	{"user": "alice", "group": "staff", "gm_user": 1, "gm_group": 1}	admin	localhost	2026-12-22 03:52:16.408805+00	\N	postgres
31	group_members	insert	\N	{"user": "bob", "group": "staff", "gm_user": 2, "gm_group": 1}	admin	localhost	2026-12-22 03:52:16.410684+00	\N	postgres
32	rules	insert	\N	{"group": "staff", "ru_user": null, "ru_group": 1, "ru_allows": true, "ru_target": "wiki", "ru_privilege": "edit"}	admin	localhost	2026-12-22 03:52:16.414774+00	\N	postgres
33	rules	insert	\N	{"user": "bob", "ru_user": 2, "ru_group": null, "ru_allows": false, "ru_target": "wiki", "ru_privilege": "edit"}	admin	localhost	2026-12-22 03:52:16.416697+00	\N	postgres
34	scope_types	insert	\N	{"sy_id": 100, "sy_name": "org", "sy_comment": null}	admin	localhost	2026-12-22 03:52:16.420374+00	\N	postgres
35	scope_types	insert	\N	{"sy_id": 101, "sy_name": "project", "sy_comment": null}	admin	localhost	2026-12-22 03:52:16.421266+00	\N	postgres
36	privileges	insert	\N	{"pr_id": 100, "pr_name": "read", "pr_comment": null, "pr_promote_to": null}	admin	localhost	2026-12-22 03:52:16.425298+00	\N	postgres
37	privileges	insert	\N	{"pr_id": 101, "pr_name": "write", "pr_comment": null, "pr_promote_to": null}	admin	localhost	2026-12-22 03:52:16.426044+00	\N	postgres
38	role_types	insert	\N	{"rt_id": 100, "rt_name": "job", "rt_comment": null}	admin	localhost	2026-12-22 03:52:16.429597+00	\N	postgres
39	roles	insert	\N	{"ro_id": 100, "ro_name": "viewer", "ro_type": 1, "ro_comment": null, "ro_implicit": false, "ro_immutable": false}	admin	localhost	2026-12-22 03:52:16.434459+00	\N	postgres
40	roles	insert	\N	{"ro_id": 101, "ro_name": "editor", "ro_type": 100, "ro_comment": null, "ro_implicit": false, "ro_immutable": false}	admin	localhost	2026-12-22 03:52:16.43578+00	\N	postgres
41	role_privileges	insert	\N	{"role": "viewer", "rp_role": 100, "privilege": "read", "rp_privilege": 100}	admin	localhost	2026-12-22 03:52:16.439976+00	\N	postgres
42	role_privileges	insert	\N	{"role": "editor", "rp_role": 101, "privilege": "write", "rp_privilege": 101}	admin	localhost	2026-12-22 03:52:16.441505+00	\N	postgres
43	role_roles	insert	\N	{"role": "editor", "scope": "global", "rr_role": 101, "included": "viewer", "rr_scope": 1, "rr_included": 100}	admin	localhost	2026-12-22 03:52:16.446682+00	\N	postgres
44	global_acls	insert	\N	{"ga_acl": 2, "ga_capability": "audit"}	admin	localhost	2026-12-22 03:52:16.473897+00	\N	postgres
45	data_keys	rotate	\N	{"key": 2}	postgres	localhost	2026-12-22 03:52:16.534455+00	\N	postgres
46	sync_targets	insert	\N	{"st_name": "legacy"}	admin	localhost	2026-12-22 03:52:16.550368+00	\N	postgres
47	links	insert	\N	{"li_id": 1, "li_part": "public.orgs", "li_type": 100, "li_roles": null, "li_table": "public.orgs", "li_key_column": "id", "li_parent_type": null, "li_role_column": null, "li_user_column": null, "li_parent_column": null}	postgres	localhost	2026-12-22 03:52:16.593168+00	\N	postgres
48	scopes	insert	\N	{"type": "org", "sc_id": 103, "sc_key": "1", "sc_link": 1, "sc_type": 100, "sc_user": null}	postgres	localhost	2026-12-22 03:52:16.594792+00	\N	postgres
49	scopes	insert	\N	{"type": "org", "sc_id": 104, "sc_key": "2", "sc_link": 1, "sc_type": 100, "sc_user": null}	postgres	localhost	2026-12-22 03:52:16.595872+00	\N	postgres
50	links	insert	\N	{"li_id": 2, "li_part": "public.projects", "li_type": 101, "li_roles": null, "li_table": "public.projects", "li_key_column": "id", "li_parent_type": 100, "li_role_column": null, "li_user_column": null, "li_parent_column": "org"}	postgres	localhost	2026-12-22 03:52:16.606202+00	\N	postgres
51	links	insert	\N	{"li_id": 3, "li_part": "public.zone_1", "li_type": 101, "li_roles": null, "li_table": "public.projects", "li_key_column": "id", "li_parent_type": 100, "li_role_column": null, "li_user_column": null, "li_parent_column": "org"}	postgres	localhost	2026-12-22 03:52:16.608164+00	\N	postgres
52	scopes	insert	\N	{"type": "project", "sc_id": 105, "sc_key": "10", "sc_link": 3, "sc_type": 101, "sc_user": null}	postgres	localhost	2026-12-22 03:52:16.609457+00	\N	postgres
53	scope_parents	insert	\N	{"scope": "project:10", "parent": "org:1", "sp_scope": 105, "sp_parent": 103}	postgres	localhost	2026-12-22 03:52:16.612268+00	\N	postgres
54	links	insert	\N	{"li_id": 4, "li_part": "public.zone_2", "li_type": 101, "li_roles": null, "li_table": "public.projects", "li_key_column": "id", "li_parent_type": 100, "li_role_column": null, "li_user_column": null, "li_parent_column": "org"}	postgres	localhost	2026-12-22 03:52:16.614712+00	\N	postgres
55	scopes	insert	\N	{"type": "project", "sc_id": 106, "sc_key": "20", "sc_link": 4, "sc_type": 101, "sc_user": null}	postgres	localhost	2026-12-22 03:52:16.615957+00	\N	postgres
56	scope_parents	insert	\N	{"scope": "project:20", "parent": "org:2", "sp_scope": 106, "sp_parent": 104}	postgres	localhost	2026-12-22 03:52:16.617399+00	\N	postgres
57	links	insert	\N	{"li_id": 5, "li_part": "public.members", "li_type": 100, "li_roles": [100, 101], "li_table": "public.members", "li_key_column": "org", "li_parent_type": null, "li_role_column": "role", "li_user_column": "who", "li_parent_column": null}	postgres	localhost	2026-12-22 03:52:16.628826+00	\N	postgres
58	assignments	insert	\N	{"role": "editor", "user": "alice", "scope": "org:1", "ag_link": 5, "ag_role": 101, "ag_user": 1, "ag_scope": 103, "ag_source": "ec2222a4213ce3cb41d1df57a580f148"}	postgres	localhost	2026-12-22 03:52:16.633385+00	\N	postgres
59	assignments	insert	\N	{"role": "editor", "user": "bob", "scope": "org:2", "ag_link": 5, "ag_role": 101, "ag_user": 2, "ag_scope": 104, "ag_source": "41629e32dde6eaa60f1f2f803c7e88dc"}	postgres	localhost	2026-12-22 03:52:16.635775+00	\N	postgres
60	protected tables	protect	\N	{"type": "org", "table": "public.projects", "column": "org", "read_privilege": "read", "write_privilege": "write"}	postgres	localhost	2026-12-22 03:52:16.649384+00	\N	postgres
61	protected tables	protect	\N	{"table": "public.notes", "read_column": "acl", "write_column": "acl"}	postgres	localhost	2026-12-22 03:52:16.655229+00	\N	postgres
62	assignments	insert	\N	{"role": "viewer", "user": "carol", "scope": "project:20", "ag_link": null, "ag_role": 100, "ag_user": 3, "ag_scope": 106, "ag_source": null}	postgres	localhost	2026-12-22 03:52:16.658753+00	\N	postgres
63	role_aliases	insert	\N	{"role": "viewer", "scope": "org:1", "ra_name": "guest", "ra_role": 100, "ra_scope": 103}	postgres	localhost	2026-12-22 03:52:16.661425+00	\N	postgres
\.
COPY wallet.admin_journal (ad_id, ad_subject, ad_action, ad_old, ad_new, ad_by, ad_from, ad_on, ad_via, ad_login) FROM stdin;
\.
COPY wallet.assignments (ag_user, ag_role, ag_scope, ag_link, ag_source) FROM stdin;
1	101	103	5	ec2222a4213ce3cb41d1df57a580f148
2	101	104	5	41629e32dde6eaa60f1f2f803c7e88dc
3	100	106	\N	\N
\.
COPY wallet.auth_methods (am_name, am_enabled, am_function, am_function_owner, am_supplemental, am_supplemental_owner) FROM stdin;
password	t	\N	\N	\N	\N
gssapi	t	\N	\N	\N	\N
word	t	public.knows_word(text,text,text)	postgres	\N	\N
\.
COPY wallet.data_keys (dk_id, dk_wrapped, dk_created_on, dk_label) FROM stdin;
1	\\x012e43bb039809591bcb0e0bf85f30f13c0531ecfdbb8263ac2595657429a0ff2bed490994a11f9fec71f5361b4c019e826d444c8de48515996adcbdf15cfa219c55033cd22ef5d1e9	2026-12-22 03:52:16.237287+00	\\x4792156aff6dae42d857f116f358e334
2	\\x01603b1a247364c9ff4d260909e2f66d4c3e6ce5372f1a4ea050b6ef05e6dfc4519fce3cfbbee7157d86c48f5a2be7851b1dd1a92081a12fd99a30fd3ab3dd4b04bf373b3a5e153569	2026-12-22 03:52:16.533985+00	\\x24c237845158491f02117beeed26c397
\.
COPY wallet.denial_journal (dn_id, dn_action, dn_type, dn_name, dn_message, dn_by, dn_from, dn_on, dn_via, dn_login, dn_count) FROM stdin;
1	get	file	db	bob not authorized to get file:db	bob	localhost	2026-12-22 03:52:16.738665+00	\N	bob	1
\.
COPY wallet.denials (dn_id, dn_action, dn_type, dn_name, dn_message, dn_by, dn_from, dn_on, dn_via, dn_login, dn_count) FROM stdin;
\.
COPY wallet.types (ty_name, ty_class, ty_function, ty_function_owner) FROM stdin;
pin	registered	public.pin()	postgres
\.
COPY wallet.objects (ob_type, ob_name, ob_owner, ob_acl_get, ob_acl_store, ob_acl_show, ob_acl_destroy, ob_acl_flags, ob_expires, ob_created_by, ob_created_from, ob_created_on, ob_stored_by, ob_stored_from, ob_stored_on, ob_comment, ob_id, ob_version) FROM stdin;
file	clé à molette	3	\N	\N	\N	\N	\N	\N	admin	localhost	2026-12-22 03:52:16.495842+00	admin	localhost	2026-12-22 03:52:16.50125+00	\N	6	1
password	frozen	2	\N	\N	\N	\N	\N	\N	admin	localhost	2026-12-22 03:52:16.511941+00	admin	localhost	2026-12-22 03:52:16.517652+00	back\\slash	11	2
file	db	2	\N	\N	\N	\N	\N	\N	admin	localhost	2026-12-22 03:52:16.48161+00	admin	localhost	2026-12-22 03:52:16.539018+00	\N	1	3
pin	door	3	\N	\N	\N	\N	\N	\N	admin	localhost	2026-12-22 03:52:16.542156+00	\N	\N	\N	\N	21	1
keytab	service/web	\N	\N	\N	\N	\N	\N	\N	admin	localhost	2026-12-22 03:52:16.662099+00	\N	\N	\N	\N	25	0
duo	vpn	\N	\N	\N	\N	\N	\N	\N	admin	localhost	2026-12-22 03:52:16.662099+00	\N	\N	\N	\N	26	0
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
2	file	db	create	\N	\N	\N	\N	admin	localhost	2026-12-22 03:52:16.482823+00	\N	1	\N	postgres
3	file	db	set	owner	\N	\N	2	admin	localhost	2026-12-22 03:52:16.48369+00	\N	1	\N	postgres
4	file	db	store	\N	\N	\N	\N	admin	localhost	2026-12-22 03:52:16.488419+00	\N	1	1	postgres
5	file	db	store	\N	\N	\N	\N	admin	localhost	2026-12-22 03:52:16.493221+00	\N	1	2	postgres
7	file	old	create	\N	\N	\N	\N	admin	localhost	2026-12-22 03:52:16.49644+00	\N	6	\N	postgres
8	file	old	set	owner	\N	\N	3	admin	localhost	2026-12-22 03:52:16.49676+00	\N	6	\N	postgres
9	file	old	store	\N	\N	\N	\N	admin	localhost	2026-12-22 03:52:16.501871+00	\N	6	1	postgres
10	file	clé à molette	rename	\N	\N	old	clé à molette	admin	localhost	2026-12-22 03:52:16.50938+00	\N	6	\N	postgres
12	password	frozen	create	\N	\N	\N	\N	admin	localhost	2026-12-22 03:52:16.51259+00	\N	11	\N	postgres
13	password	frozen	set	owner	\N	\N	2	admin	localhost	2026-12-22 03:52:16.512959+00	\N	11	\N	postgres
14	password	frozen	store	\N	\N	\N	\N	admin	localhost	2026-12-22 03:52:16.518288+00	\N	11	2	postgres
15	password	frozen	set	comment	\N	\N	back\\slash	admin	localhost	2026-12-22 03:52:16.521338+00	\N	11	\N	postgres
16	password	frozen	set	flags	\N	\N	locked	admin	localhost	2026-12-22 03:52:16.524295+00	\N	11	\N	postgres
18	file	doomed	create	\N	\N	\N	\N	admin	localhost	2026-12-22 03:52:16.526636+00	\N	17	\N	postgres
19	file	doomed	destroy	\N	\N	\N	\N	admin	localhost	2026-12-22 03:52:16.531478+00	\N	17	\N	postgres
20	file	db	store	\N	\N	\N	\N	admin	localhost	2026-12-22 03:52:16.539667+00	\N	1	3	postgres
22	pin	door	create	\N	\N	\N	\N	admin	localhost	2026-12-22 03:52:16.542754+00	\N	21	\N	postgres
23	pin	door	set	owner	\N	\N	3	admin	localhost	2026-12-22 03:52:16.543089+00	\N	21	\N	postgres
\.
COPY wallet.object_journal (oh_id, oh_type, oh_name, oh_action, oh_field, oh_type_field, oh_old, oh_new, oh_by, oh_from, oh_on, oh_via, oh_object, oh_version, oh_login) FROM stdin;
24	pin	door	get	\N	\N	\N	\N	admin	localhost	2026-12-22 03:52:16.547608+00	\N	21	1	postgres
27	file	db	get	\N	\N	\N	\N	alice	localhost	2026-12-22 03:52:16.704814+00	\N	1	3	alice
\.
COPY wallet.object_versions (ov_object, ov_version, ov_key, ov_by, ov_from, ov_on, ov_data) FROM stdin;
1	1	1	admin	localhost	2026-12-22 03:52:16.487467+00	\\x01e2562e74aa7ce1e61ba12d715713ec6ce8db06ea27e7414032d206a83a68450886efca6d5ac62902930400
1	2	1	admin	localhost	2026-12-22 03:52:16.492569+00	\\x0111e1df26045440cbdb4ee3d852b7379c05d14169d49bcc7ce3507c628b2866daef6567bf37a8d802bdc377
6	1	1	admin	localhost	2026-12-22 03:52:16.50125+00	\\x01989b9b5d6872cb2864c8d7768f45bd22a60ae23a2df82881e6a685ab8846a084477e640c716dbae19c10625ae3883ed77e2c4415cf588171afd187bafc0c12b5100a92368da06c78543a9ef18f06dd2407f910134699b548c6791cb13672e84799d73267bc457d260ef5f98c6c936ca24b7ed785bddc331aae3308174e8b081c1f7a6ddde919d756401558cba1cda7ca68f41fe774d8bd8859a6a4c96b83020b2bcfa3281d255c57cae0e3fff4c54cebcd42c24fe12f787ba960b4da3ce416c3fd8a75e20e4920e2d38a46d7e4fd56b73c4a11adee959fde3534679a2b831c0fd513633e5d087f6c9e699ebb7ab39382bd623ef77414ebc5676f282be08f4906213daf86eaaddf0ed4c897fe65d3f3fdfa0b8bda3b0e655eded8a66be6f6bbb5b6ee28ccf40a69216e3d880d1c98d8d9b585a0cd74f70a15de8b2ca1620ad157c329a4434dc5a31254fb4dbcab1b9647d4ad37acb3307d548dc0883a4d430fa8ce4b9dc099de3bb46956aaa0df9049b427c547713c6a65d050f1008a6e45d2dbcf112ea2020ffd632ea0ee534da20be48f8503bdd99285ea1688124f809f1b2d3c31466c3882967adebb1baebdcc028fcfca0d54ea7dade6bbd3b579a6f6b45a2d677e7f7c229aad95d16620d8dfc6f7c02849b1b876a4ff5d971b0734f58e812488f7884ed2d375819919608c7c6db740904e2353e8f768fdb808b4e1805d22de587fc315d97549dae376304749ee09aed98855d1ecaf9d9017e9d169096618255d6709a83930e9c99d824ed5223a427400122802e94a79559177af4b485328b1b181a3310dc5820c8d973ccf3f9dd4076cb16b0f1f0c7e4ccf466ad437d358068e4b7d3233cf45f21455be7193b68ef1c7cb0334755a54f74c7213f9407876380bd2d3f5af2a36b9ed97dcf8a584caab26a9f0ab01a3eb076eae2b70e377ed04376dad24da915ee7336056b47e52503b443f333f21e156460c16c65fae6613489c9b747e342d21f3b328caa546938a29514f546d050bdd4bc27d2e3bfb3fe984cfe76fde3081730e2c2893cfbf79bc22f6d38aa0f99d64cdcf0a083673027468923b69e0ac2eead4aa7f1bf2df080da4b202de0266b846f73e55b329b91797693d6d98137f51b8abbf406cd50ef054e8caf77ffb6501e7a4df190b86a0cb8e7676e7ac387d6dbd5fc04f66f9423b95cdc0a6c0fb7ff262b75d6cc81f20232603627585c30dc55da170c6342452652945e4382944b43f68f17f80aade7395c318e62e424b4e72bce61116569dade6a761d516ab86f183e0aa9f3bf5c8fdd9a06ceb8f38c5883224f3847fcb16a259816778e04d33c072e7b86592e379c4e91823cc45a22e2caeac92dbedad473bf77efbd8a2ed9cbf18ba0960203123fdc46856552474256c37205f550ab07955c0b1b831fd53eba7c56d0a0637e1ef259ff92ab02dfcc1fda9bd835ab029ce3b57809b7531ab59f8168007e361fd4469c64b913362e2c49e78c3aa8073940f64368cd6282cea42b59c0c00c41a7a177569e12387a32de2db4f12cfc6d37c3ee4c813491e4026220c2cfc080ae029127f383f2138e5b71caf197313bdf60d94d1cb93d8c3a1959b74101b5529c6d16c3e3787135bba794a0cb3a11b74f809cda2f1f5233d30e2218ba880e570ee19100ecbda81e5965b01830b6d649b8f7d44a9539b22918b203b461fcc3e45da5973caa776943782899c48747b891d49fc632e1872bf5592cf108c947ff8d5460b8313b29d6a0b6ce9127782e75a9bb89e05a2814e7ac75a7d27adf555b5ca17bec192ae69e3ce202897aed27dca8199ab62b1547ef24ac496b065b8fb3bfbf0cae40f5547beb5b9d69a1236e9f6b07f901533e8cc82d0601a615d2d52856e98a853de7d00e913f5d4c7ce43b446d8c2f8ac9defa6e6327e601ca8dda53e1ad1565e8771ddcb5a3b68c8172de02277869995aad5240613e2e325d1773268aa1b007446e6c05069396d49744f6b555e69a0fdc04272547377e8672bcb01c56d80c7c22adbd19df3501e35921c8bc24e4023ee8d25ee7171f257d55a2b003797fea3c3f56ae10d59e8b1b867148cbbdcaba6e3c171fbc4a5d9f694ed89ce44d9ae4fdf4348009e1782c72609e7daf57b269c5df4edc1c8618abcc8aec99d255597713024c99990a41d69814bc668f82f136300cfd21cd9c0c518be9d23dba6255b0a098eb593d0211a52939760befb4af0b8900803336fce8c50a9e40dff6a819e6af2baeca2840c5663907472607a1b4b94276d88c5dccce7be30ad7bdeb4e38c1eb5b368fdb4ce1b142bf620300740f72bebc0596926bbecb123f7e5874fbfc1c7af938dfea6913c1839f74573a64f901b4129a2e2662e62dac528721a022e2ff9c7ce633654ccbb3972fde652f14f995830090185c9b9bd041d56b2e339fc797300c924e1ba79c01e5a049710c49c651fdc0b0635ff1a4b5e976da969ef4d6e183027b09a9aa4087bf82876d19ea99f4cf3afb35f2962c8c0395cae6dc3fed766e233336f00dd040db156da90b46970d3ec7f5df88286f9e1fc7f2595329d2b716846c2ecadbf4b8975f59cc47f281a1a75ef291f0ce78db12a1f262523d3a1f8553e1dec826e160cfebd345f39300ae38df5aba8cc527f8a7d35d08ae508c80ea13fe45ee89bfe68c27963e866d41596b7106d6dbf0669f111351134e1f2d7f1a38b9a588b72a751785bf7a891f32f3eea45d88ccaf1c37c9f9e36955df9fb21c575885f141c31254b02b733a2959f58c94756e071225c9b4ab97784b7d63c293d092c45e53d24c2624bd508ed18b57afe30a167c737e3bb2dbdbc0f507e766661a960d5f1400113d816a428f1afe3a50f7cf88846f636b56dd90fe98dbf341a4477f8a44f470c3160ef27185b04cb61e31022fb32fca182a512047810cb9f055f88c9cae94078980c794bc1f6c667eb4ac8d111a97492f8ed34bf5180bf0bb1e309e58758cc69493e2c7f1ff8aa5d567ba98aad47037810d17fdffca0c0256b14ad3121258a0e69adf19dcb66275c5480b0478c22eb85b016f63954f64711d431f2870f528ff03f61d3158749505b634bc14a7d8fe0f083300056bbc5acbd9a39b740fe27d17176c538019fce7949be3e3da24c28c0b37e8e6442e1cabde8c61af076aca8f3e64ee62a95c8a1d65e6a29a7cd23ea3dedc441f1266fffb2118215e497b9f87935f7e66d5136801a6047b8b30f74c5e1503dc492dc581b4618f665ca096a9e9b76bea8874bbb5d54fa64675e64423b0b0bd967217d33cdb8524836e0f1c469362f4adf1fce6d1efd00717ca15627ac84fa383b32e3aee24a223d43f45ad5de191aa2ea85f5b2e6d28bbf9104634dac73b80187b20e6abd8ec0413f48293fc964f020b9d8f0e414236643ef4ca0fd0f11910500eec81a659c65ad6e557b6136858f64b67dc436
11	1	1	admin	localhost	2026-12-22 03:52:16.513651+00	\\x019c834c2c2983a6037e7a8a2de3cf74c343d18834eb23e3aa034612037e383a9d83b1a0739af011064d31e5367826371bfa4846ce7ef84373f72725a26792f82c498eebd7503c18b1
11	2	1	admin	localhost	2026-12-22 03:52:16.517652+00	\\x01200c8a0898c6e6ebb11dd0b6ab8010594022b34314e697eadf47244c678d6bc43e0129342403a2a75fe4eb
1	3	2	admin	localhost	2026-12-22 03:52:16.539018+00	\\x01b388f10c422e90fa6175102d13c0b7e39a455b009388592defba22c3d4a3e7b554069698b9d6bc875695854fdb
21	1	2	admin	localhost	2026-12-22 03:52:16.544231+00	\\x01fef16afdf5be41e046be04eda6b6c3a83d0c546a72c381baee9fefbd65947be4ad73604c5e5fd72c9a4ab78a
\.
COPY wallet.passwords (pw_user, pw_hash, pw_set_on) FROM stdin;
1	$argon2id$v=19$m=19456,t=2,p=1$ya5elhWEfmT79CLBN4Zc6g$xPvRnUHMgOXBOykgY1DMPyK+W3/uGV1hOcHhKAPrgSU	2026-12-22 03:52:16.394368+00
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
COPY wallet.scope_parents (sp_scope, sp_parent) FROM stdin;
105	103
106	104
\.
SELECT pg_catalog.setval('wallet.acl_history_ids', 9, true);
SELECT pg_catalog.setval('wallet.acl_ids', 4, true);
SELECT pg_catalog.setval('wallet.admin_history_ids', 63, true);
SELECT pg_catalog.setval('wallet.denials_ids', 1, true);
SELECT pg_catalog.setval('wallet.group_ids', 1, true);
SELECT pg_catalog.setval('wallet.link_ids', 5, true);
SELECT pg_catalog.setval('wallet.object_history_ids', 27, true);
SELECT pg_catalog.setval('wallet.privilege_ids', 101, true);
SELECT pg_catalog.setval('wallet.role_ids', 101, true);
SELECT pg_catalog.setval('wallet.role_type_ids', 100, true);
SELECT pg_catalog.setval('wallet.scope_ids', 106, true);
SELECT pg_catalog.setval('wallet.scope_type_ids', 101, true);
SELECT pg_catalog.setval('wallet.user_ids', 3, true);
ALTER TABLE ONLY public.orgs
    ADD CONSTRAINT orgs_pkey PRIMARY KEY (id);
CREATE TRIGGER wallet_follow_rows AFTER INSERT OR DELETE ON public.members FOR EACH ROW EXECUTE FUNCTION wallet.follow_link();
CREATE TRIGGER wallet_follow_rows AFTER INSERT OR DELETE ON public.orgs FOR EACH ROW EXECUTE FUNCTION wallet.follow_link();
CREATE TRIGGER wallet_follow_rows AFTER INSERT OR DELETE ON public.projects FOR EACH ROW EXECUTE FUNCTION wallet.follow_link();
CREATE TRIGGER wallet_follow_statement AFTER INSERT OR DELETE OR UPDATE OR TRUNCATE ON public.members FOR EACH STATEMENT EXECUTE FUNCTION wallet.follow_link();
CREATE TRIGGER wallet_follow_statement AFTER INSERT OR DELETE OR UPDATE OR TRUNCATE ON public.orgs FOR EACH STATEMENT EXECUTE FUNCTION wallet.follow_link();
CREATE TRIGGER wallet_follow_statement AFTER INSERT OR DELETE OR UPDATE OR TRUNCATE ON public.projects FOR EACH STATEMENT EXECUTE FUNCTION wallet.follow_link();
CREATE TRIGGER wallet_follow_statement AFTER INSERT OR DELETE OR UPDATE OR TRUNCATE ON public.zone_1 FOR EACH STATEMENT EXECUTE FUNCTION wallet.follow_link();
CREATE TRIGGER wallet_follow_statement AFTER INSERT OR DELETE OR UPDATE OR TRUNCATE ON public.zone_2 FOR EACH STATEMENT EXECUTE FUNCTION wallet.follow_link();
CREATE TRIGGER wallet_follow_updates AFTER UPDATE ON public.members FOR EACH ROW WHEN (((old.org IS DISTINCT FROM new.org) OR (old.who IS DISTINCT FROM new.who) OR (old.role IS DISTINCT FROM new.role))) EXECUTE FUNCTION wallet.follow_link();
CREATE TRIGGER wallet_follow_updates AFTER UPDATE ON public.orgs FOR EACH ROW WHEN ((old.id IS DISTINCT FROM new.id)) EXECUTE FUNCTION wallet.follow_link();
CREATE TRIGGER wallet_follow_updates AFTER UPDATE ON public.projects FOR EACH ROW WHEN (((old.id IS DISTINCT FROM new.id) OR (old.org IS DISTINCT FROM new.org))) EXECUTE FUNCTION wallet.follow_link();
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
COMMENT ON POLICY wallet_select ON public.notes IS '{"read_column":"acl","write_column":"acl"}';
CREATE POLICY wallet_select ON public.projects FOR SELECT USING (wallet.in_set(org, ( SELECT wallet.scope_keys('read'::text, 'org'::text, NULL::integer) AS scope_keys)));
COMMENT ON POLICY wallet_select ON public.projects IS '{"column":"org","read_privilege":"read","type":"org","write_privilege":"write"}';
CREATE POLICY wallet_select ON public.zone_1 FOR SELECT USING (wallet.in_set(org, ( SELECT wallet.scope_keys('read'::text, 'org'::text, NULL::integer) AS scope_keys)));
COMMENT ON POLICY wallet_select ON public.zone_1 IS '{"column":"org","read_privilege":"read","type":"org","write_privilege":"write"}';
CREATE POLICY wallet_select ON public.zone_2 FOR SELECT USING (wallet.in_set(org, ( SELECT wallet.scope_keys('read'::text, 'org'::text, NULL::integer) AS scope_keys)));
COMMENT ON POLICY wallet_select ON public.zone_2 IS '{"column":"org","read_privilege":"read","type":"org","write_privilege":"write"}';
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
