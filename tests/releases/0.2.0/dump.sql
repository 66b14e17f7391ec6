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
COPY wallet.acl_history (ah_id, ah_acl, ah_name, ah_action, ah_scheme, ah_identifier, ah_by, ah_from, ah_on, ah_via, ah_expires, ah_comment) FROM stdin;
1	1	ADMIN	create	\N	\N	postgres	localhost	2026-12-22 03:17:28.392865+00	\N	\N	\N
2	1	ADMIN	add	krb5	admin	postgres	localhost	2026-12-22 03:17:28.397363+00	\N	\N	\N
3	2	web	create	\N	\N	admin	localhost	2026-12-22 03:17:28.612327+00	\N	\N	\N
4	3	all	create	\N	\N	admin	localhost	2026-12-22 03:17:28.612908+00	\N	\N	\N
5	4	gone	create	\N	\N	admin	localhost	2026-12-22 03:17:28.613463+00	\N	\N	\N
6	4	gone	destroy	\N	\N	admin	localhost	2026-12-22 03:17:28.620138+00	\N	\N	\N
7	2	web	add	krb5	alice	admin	localhost	2026-12-22 03:17:28.622996+00	\N	\N	\N
8	3	all	add	nested	web	admin	localhost	2026-12-22 03:17:28.625519+00	\N	\N	\N
9	3	all	add	same	carol	admin	localhost	2026-12-22 03:17:28.626478+00	\N	2999-01-01 00:00:00+00	\N
\.
COPY wallet.admin_history (ad_id, ad_subject, ad_action, ad_old, ad_new, ad_by, ad_from, ad_on, ad_via) FROM stdin;
1	data_keys	init	\N	\N	postgres	localhost	2026-12-22 03:17:28.406687+00	\N
2	policies	insert	\N	{"po_name": "admin_data_access", "po_value": "on"}	postgres	localhost	2026-12-22 03:17:28.408402+00	\N
3	policies	insert	\N	{"po_name": "owner_can_destroy", "po_value": "off"}	postgres	localhost	2026-12-22 03:17:28.409019+00	\N
4	policies	insert	\N	{"po_name": "enforce_expiry", "po_value": "on"}	postgres	localhost	2026-12-22 03:17:28.409502+00	\N
5	policies	insert	\N	{"po_name": "require_gssapi", "po_value": "off"}	postgres	localhost	2026-12-22 03:17:28.409963+00	\N
6	policies	insert	\N	{"po_name": "standby_get", "po_value": "refuse"}	postgres	localhost	2026-12-22 03:17:28.410385+00	\N
7	policies	insert	\N	{"po_name": "versions_kept", "po_value": "10"}	postgres	localhost	2026-12-22 03:17:28.410839+00	\N
8	policies	insert	\N	{"po_name": "max_object_size", "po_value": "64MB"}	postgres	localhost	2026-12-22 03:17:28.411204+00	\N
9	policies	insert	\N	{"po_name": "session_timeout", "po_value": "20min"}	postgres	localhost	2026-12-22 03:17:28.411671+00	\N
10	policies	insert	\N	{"po_name": "mapping_scope_type", "po_value": "global"}	postgres	localhost	2026-12-22 03:17:28.41331+00	\N
11	auth_methods	insert	\N	{"am_name": "password", "am_enabled": true, "am_function": null, "am_supplemental": null, "am_function_owner": null, "am_supplemental_owner": null}	postgres	localhost	2026-12-22 03:17:28.414638+00	\N
12	auth_methods	insert	\N	{"am_name": "gssapi", "am_enabled": true, "am_function": null, "am_supplemental": null, "am_function_owner": null, "am_supplemental_owner": null}	postgres	localhost	2026-12-22 03:17:28.415158+00	\N
13	enctypes	insert	\N	{"en_name": "aes128-cts-hmac-sha1-96"}	postgres	localhost	2026-12-22 03:17:28.416567+00	\N
14	enctypes	insert	\N	{"en_name": "aes256-cts-hmac-sha1-96"}	postgres	localhost	2026-12-22 03:17:28.416891+00	\N
15	enctypes	insert	\N	{"en_name": "aes128-cts-hmac-sha256-128"}	postgres	localhost	2026-12-22 03:17:28.417234+00	\N
16	enctypes	insert	\N	{"en_name": "aes256-cts-hmac-sha384-192"}	postgres	localhost	2026-12-22 03:17:28.418625+00	\N
17	policies	update	{"po_name": "versions_kept", "po_value": "10"}	{"po_name": "versions_kept", "po_value": "5"}	postgres	localhost	2026-12-22 03:17:28.422859+00	\N
18	types	insert	\N	{"ty_name": "pin", "ty_class": "registered", "ty_function": "public.pin()", "ty_function_owner": "postgres"}	postgres	localhost	2026-12-22 03:17:28.434003+00	\N
19	acl_schemes	insert	\N	{"as_name": "same", "as_class": "registered", "as_function": "public.same(text,text,text,text)", "as_function_owner": "postgres"}	postgres	localhost	2026-12-22 03:17:28.439718+00	\N
20	hooks	insert	\N	{"ho_name": "verify_name", "ho_function": "public.no_tabs(text,text,text)", "ho_function_owner": "postgres"}	postgres	localhost	2026-12-22 03:17:28.4441+00	\N
21	auth_methods	insert	\N	{"am_name": "word", "am_enabled": true, "am_function": "public.knows_word(text,text,text)", "am_supplemental": null, "am_function_owner": "postgres", "am_supplemental_owner": null}	postgres	localhost	2026-12-22 03:17:28.448371+00	\N
22	users	insert	\N	{"us_id": 1, "us_name": "alice", "us_db_role": null, "us_attributes": {"desk": 7}}	admin	localhost	2026-12-22 03:17:28.459027+00	\N
23	scopes	insert	\N	{"type": "personal", "sc_id": 100, "sc_key": "alice", "sc_link": null, "sc_type": 2, "sc_user": 1}	admin	localhost	2026-12-22 03:17:28.462886+00	\N
24	passwords	set password	\N	{"user": "alice", "pw_user": 1}	admin	localhost	2026-12-22 03:17:28.569309+00	\N
25	users	insert	\N	{"us_id": 2, "us_name": "bob", "us_db_role": null, "us_attributes": {}}	admin	localhost	2026-12-22 03:17:28.571147+00	\N
26	scopes	insert	\N	{"type": "personal", "sc_id": 101, "sc_key": "bob", "sc_link": null, "sc_type": 2, "sc_user": 2}	admin	localhost	2026-12-22 03:17:28.572178+00	\N
27	users	insert	\N	{"us_id": 3, "us_name": "carol", "us_db_role": null, "us_attributes": {}}	admin	localhost	2026-12-22 03:17:28.57377+00	\N
28	scopes	insert	\N	{"type": "personal", "sc_id": 102, "sc_key": "carol", "sc_link": null, "sc_type": 2, "sc_user": 3}	admin	localhost	2026-12-22 03:17:28.574857+00	\N
29	groups	insert	\N	{"gr_id": 1, "gr_name": "staff", "gr_attributes": {}}	admin	localhost	2026-12-22 03:17:28.579822+00	\N
30	group_members	insert	\N	{"user": "alice", "group": "staff", "gm_user": 1, "gm_group": 1}	admin	localhost	2026-12-22 03:17:28.584389+00	\N
31	group_members	insert	\N	{"user": "bob", "group": "staff", "gm_user": 2, "gm_group": 1}	admin	localhost	2026-12-22 03:17:28.585635+00	\N
32	rules	insert	\N	{"group": "staff", "ru_user": null, "ru_group": 1, "ru_allows": true, "ru_target": "wiki", "ru_privilege": "edit"}	admin	localhost	2026-12-22 03:17:28.588665+00	\N
33	rules	insert	\N	{"user": "bob", "ru_user": 2, "ru_group": null, "ru_allows": false, "ru_target": "wiki", "ru_privilege": "edit"}	admin	localhost	2026-12-22 03:17:28.590196+00	\N
34	scope_types	insert	\N	{"sy_id": 100, "sy_name": "org", "sy_comment": null}	admin	localhost	2026-12-22 03:17:28.59191+00	\N
35	scope_types	insert	\N	{"sy_id": 101, "sy_name": "project", "sy_comment": null}	admin	localhost	2026-12-22 03:17:28.592454+00	\N
36	privileges	insert	\N	{"pr_id": 100, "pr_name": "read", "pr_comment": null, "pr_promote_to": null}	admin	localhost	2026-12-22 03:17:28.594234+00	\N
37	privileges	insert	\N	{"pr_id": 101, "pr_name": "write", "pr_comment": null, "pr_promote_to": null}	admin	localhost	2026-12-22 03:17:28.594725+00	\N
38	role_types	insert	\N	{"rt_id": 100, "rt_name": "job", "rt_comment": null}	admin	localhost	2026-12-22 03:17:28.596286+00	\N
39	roles	insert	\N	{"ro_id": 100, "ro_name": "viewer", "ro_type": 1, "ro_comment": null, "ro_implicit": false, "ro_immutable": false}	admin	localhost	2026-12-22 03:17:28.599511+00	\N
40	roles	insert	\N	{"ro_id": 101, "ro_name": "editor", "ro_type": 100, "ro_comment": null, "ro_implicit": false, "ro_immutable": false}	admin	localhost	2026-12-22 03:17:28.600752+00	\N
41	role_privileges	insert	\N	{"role": "viewer", "rp_role": 100, "privilege": "read", "rp_privilege": 100}	admin	localhost	2026-12-22 03:17:28.604161+00	\N
42	role_privileges	insert	\N	{"role": "editor", "rp_role": 101, "privilege": "write", "rp_privilege": 101}	admin	localhost	2026-12-22 03:17:28.605155+00	\N
43	role_roles	insert	\N	{"role": "editor", "scope": "global", "rr_role": 101, "included": "viewer", "rr_scope": 1, "rr_included": 100}	admin	localhost	2026-12-22 03:17:28.610202+00	\N
44	global_acls	insert	\N	{"ga_acl": 2, "ga_capability": "audit"}	admin	localhost	2026-12-22 03:17:28.63013+00	\N
45	data_keys	rotate	\N	{"key": 2}	postgres	localhost	2026-12-22 03:17:28.678301+00	\N
46	sync_targets	insert	\N	{"st_name": "legacy"}	admin	localhost	2026-12-22 03:17:28.69157+00	\N
47	links	insert	\N	{"li_id": 1, "li_part": "public.orgs", "li_type": 100, "li_roles": null, "li_table": "public.orgs", "li_key_column": "id", "li_parent_type": null, "li_role_column": null, "li_user_column": null, "li_parent_column": null}	postgres	localhost	2026-12-22 03:17:28.725856+00	\N
48	scopes	insert	\N	{"type": "org", "sc_id": 103, "sc_key": "1", "sc_link": 1, "sc_type": 100, "sc_user": null}	postgres	localhost	2026-12-22 03:17:28.727367+00	\N
49	scopes	insert	\N	{"type": "org", "sc_id": 104, "sc_key": "2", "sc_link": 1, "sc_type": 100, "sc_user": null}	postgres	localhost	2026-12-22 03:17:28.728267+00	\N
50	links	insert	\N	{"li_id": 2, "li_part": "public.projects", "li_type": 101, "li_roles": null, "li_table": "public.projects", "li_key_column": "id", "li_parent_type": 100, "li_role_column": null, "li_user_column": null, "li_parent_column": "org"}	postgres	localhost	2026-12-22 03:17:28.734267+00	\N
51	links	insert	\N	{"li_id": 3, "li_part": "public.zone_1", "li_type": 101, "li_roles": null, "li_table": "public.projects", "li_key_column": "id", "li_parent_type": 100, "li_role_column": null, "li_user_column": null, "li_parent_column": "org"}	postgres	localhost	2026-12-22 03:17:28.736014+00	\N
52	scopes	insert	\N	{"type": "project", "sc_id": 105, "sc_key": "10", "sc_link": 3, "sc_type": 101, "sc_user": null}	postgres	localhost	2026-12-22 03:17:28.737368+00	\N
53	scope_parents	insert	\N	{"scope": "project:10", "parent": "org:1", "sp_scope": 105, "sp_parent": 103}	postgres	localhost	2026-12-22 03:17:28.73945+00	\N
54	links	insert	\N	{"li_id": 4, "li_part": "public.zone_2", "li_type": 101, "li_roles": null, "li_table": "public.projects", "li_key_column": "id", "li_parent_type": 100, "li_role_column": null, "li_user_column": null, "li_parent_column": "org"}	postgres	localhost	2026-12-22 03:17:28.741056+00	\N
55	scopes	insert	\N	{"type": "project", "sc_id": 106, "sc_key": "20", "sc_link": 4, "sc_type": 101, "sc_user": null}	postgres	localhost	2026-12-22 03:17:28.741928+00	\N
56	scope_parents	insert	\N	{"scope": "project:20", "parent": "org:2", "sp_scope": 106, "sp_parent": 104}	postgres	localhost	2026-12-22 03:17:28.742949+00	\N
57	links	insert	\N	{"li_id": 5, "li_part": "public.members", "li_type": 100, "li_roles": [100, 101], "li_table": "public.members", "li_key_column": "org", "li_parent_type": null, "li_role_column": "role", "li_user_column": "who", "li_parent_column": null}	postgres	localhost	2026-12-22 03:17:28.74983+00	\N
58	assignments	insert	\N	{"role": "editor", "user": "alice", "scope": "org:1", "ag_link": 5, "ag_role": 101, "ag_user": 1, "ag_scope": 103, "ag_source": "ec2222a4213ce3cb41d1df57a580f148"}	postgres	localhost	2026-12-22 03:17:28.753912+00	\N
59	assignments	insert	\N	{"role": "editor", "user": "bob", "scope": "org:2", "ag_link": 5, "ag_role": 101, "ag_user": 2, "ag_scope": 104, "ag_source": "41629e32dde6eaa60f1f2f803c7e88dc"}	postgres	localhost	2026-12-22 03:17:28.755751+00	\N
60	protected tables	protect	\N	{"type": "org", "table": "public.projects", "column": "org", "read_privilege": "read", "write_privilege": "write"}	postgres	localhost	2026-12-22 03:17:28.76972+00	\N
61	protected tables	protect	\N	{"table": "public.notes", "read_column": "acl", "write_column": "acl"}	postgres	localhost	2026-12-22 03:17:28.776799+00	\N
62	assignments	insert	\N	{"role": "viewer", "user": "carol", "scope": "project:20", "ag_link": null, "ag_role": 100, "ag_user": 3, "ag_scope": 106, "ag_source": null}	postgres	localhost	2026-12-22 03:17:28.779761+00	\N
63	role_aliases	insert	\N	{"role": "viewer", "scope": "org:1", "ra_name": "guest", "ra_role": 100, "ra_scope": 103}	postgres	localhost	2026-12-22 03:17:28.782855+00	\N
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
1	\\x0188693a27a5514430a054a81889172f4a999b2c2412b2784372218aeb1ca4c95650e4fbd0c3a8a7c0a7f5883d2e1cc8ee42240f827340ec13bced6bf06273017743aacf0945848afa	2026-12-22 03:17:28.40419+00	\\xa4cb68167068f035c428cbbb7efd09e1
2	\\x015cb18677b92d8187f7b79518755e688285287571563a82e3ae04f8aed2a1bb1495ef6466007629296c6bceefeeda95821b0db43e0f0cde1f2f5235d82d590474b504655309c66979	2026-12-22 03:17:28.677968+00	\\x3fa7748da950942d662a93d0f520c2bf
\.
COPY wallet.denials (dn_id, dn_action, dn_type, dn_name, dn_message, dn_by, dn_from, dn_on, dn_via) FROM stdin;
1	get	file	db	bob not authorized to get file:db	bob	localhost	2026-12-22 03:17:28.859355+00	\N
\.
COPY wallet.types (ty_name, ty_class, ty_function, ty_function_owner) FROM stdin;
pin	registered	public.pin()	postgres
\.
COPY wallet.objects (ob_type, ob_name, ob_owner, ob_acl_get, ob_acl_store, ob_acl_show, ob_acl_destroy, ob_acl_flags, ob_expires, ob_created_by, ob_created_from, ob_created_on, ob_stored_by, ob_stored_from, ob_stored_on, ob_comment, ob_id, ob_version) FROM stdin;
file	clé à molette	3	\N	\N	\N	\N	\N	\N	admin	localhost	2026-12-22 03:17:28.647058+00	admin	localhost	2026-12-22 03:17:28.65222+00	\N	6	1
password	frozen	2	\N	\N	\N	\N	\N	\N	admin	localhost	2026-12-22 03:17:28.66128+00	admin	localhost	2026-12-22 03:17:28.665033+00	back\\slash	11	2
file	db	2	\N	\N	\N	\N	\N	\N	admin	localhost	2026-12-22 03:17:28.635432+00	admin	localhost	2026-12-22 03:17:28.681824+00	\N	1	3
pin	door	3	\N	\N	\N	\N	\N	\N	admin	localhost	2026-12-22 03:17:28.684928+00	\N	\N	\N	\N	21	1
keytab	service/web	\N	\N	\N	\N	\N	\N	\N	admin	localhost	2026-12-22 03:17:28.783738+00	\N	\N	\N	\N	25	0
duo	vpn	\N	\N	\N	\N	\N	\N	\N	admin	localhost	2026-12-22 03:17:28.783738+00	\N	\N	\N	\N	26	0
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
COPY wallet.object_history (oh_id, oh_type, oh_name, oh_action, oh_field, oh_type_field, oh_old, oh_new, oh_by, oh_from, oh_on, oh_via, oh_object, oh_version) FROM stdin;
2	file	db	create	\N	\N	\N	\N	admin	localhost	2026-12-22 03:17:28.636513+00	\N	1	\N
3	file	db	set	owner	\N	\N	2	admin	localhost	2026-12-22 03:17:28.637271+00	\N	1	\N
4	file	db	store	\N	\N	\N	\N	admin	localhost	2026-12-22 03:17:28.641574+00	\N	1	1
5	file	db	store	\N	\N	\N	\N	admin	localhost	2026-12-22 03:17:28.6448+00	\N	1	2
7	file	old	create	\N	\N	\N	\N	admin	localhost	2026-12-22 03:17:28.647582+00	\N	6	\N
8	file	old	set	owner	\N	\N	3	admin	localhost	2026-12-22 03:17:28.647865+00	\N	6	\N
9	file	old	store	\N	\N	\N	\N	admin	localhost	2026-12-22 03:17:28.652811+00	\N	6	1
10	file	clé à molette	rename	\N	\N	old	clé à molette	admin	localhost	2026-12-22 03:17:28.65924+00	\N	6	\N
12	password	frozen	create	\N	\N	\N	\N	admin	localhost	2026-12-22 03:17:28.661695+00	\N	11	\N
13	password	frozen	set	owner	\N	\N	2	admin	localhost	2026-12-22 03:17:28.661898+00	\N	11	\N
14	password	frozen	store	\N	\N	\N	\N	admin	localhost	2026-12-22 03:17:28.665476+00	\N	11	2
15	password	frozen	set	comment	\N	\N	back\\slash	admin	localhost	2026-12-22 03:17:28.668334+00	\N	11	\N
16	password	frozen	set	flags	\N	\N	locked	admin	localhost	2026-12-22 03:17:28.671115+00	\N	11	\N
18	file	doomed	create	\N	\N	\N	\N	admin	localhost	2026-12-22 03:17:28.67315+00	\N	17	\N
19	file	doomed	destroy	\N	\N	\N	\N	admin	localhost	2026-12-22 03:17:28.675886+00	\N	17	\N
20	file	db	store	\N	\N	\N	\N	admin	localhost	2026-12-22 03:17:28.682483+00	\N	1	3
22	pin	door	create	\N	\N	\N	\N	admin	localhost	2026-12-22 03:17:28.685395+00	\N	21	\N
23	pin	door	set	owner	\N	\N	3	admin	localhost	2026-12-22 03:17:28.685684+00	\N	21	\N
24	pin	door	get	\N	\N	\N	\N	admin	localhost	2026-12-22 03:17:28.68924+00	\N	21	1
27	file	db	get	\N	\N	\N	\N	alice	localhost	2026-12-22 03:17:28.822633+00	\N	1	3
\.
COPY wallet.object_versions (ov_object, ov_version, ov_key, ov_by, ov_from, ov_on, ov_data) FROM stdin;
1	1	1	admin	localhost	2026-12-22 03:17:28.640881+00	\\x01ca43454f0e230687eeadf5790c84937c86741528949c1c619e7a89b5d4120fac563f3b7595de6e6ad3884b
1	2	1	admin	localhost	2026-12-22 03:17:28.644379+00	\\x01fa09e390c83f0455cc2c144413069c70fc9487b95871e4b4f0b234846056b25c1797b550b2e075bc370bfc
6	1	1	admin	localhost	2026-12-22 03:17:28.65222+00	\\x0156fd895a841c05a2cf92c58746ae3f78622138618b1724f97682292ddc0e2c3ffe36fa024b137a0a901ed8cfe94a035dd84696019c176057f2f13392571bafd46da95fd96ee460da90726effa505dcc7832fdfd361c79a23e6cb82fa796e14c6a9ca9bea84bad0957dfb36e62c9989536ea5d73a7f54040561e681e6f7f80ec045cfb698637e373287a87ad4ac6ed58c8a5e2aac0446420c5abf76a00b201c5166c2b751da8fe1fe62714b43714731f85c29f2d26af51a2f1bfa86c2b65e992d171078a0d2049b489c57c85329e0f97272446bab1a6725e1dca971e89d843bb39418c2cef59895a491c210129a92bb1520ac80d384edda257b0a64ece21bfdcdf536d7e554c5533606a9ace30309f69e4b16e0bbe9a88cafdcae8a7c429e95c1e258b0aba040bce07b5dd4cb6fabc58089e947e2a623c0ea355713b42d5bfa35619d3df7da325f8ff8a75ba578835438f29a8326ca1f4ea630a8b3d358b8265d6e3f45c6a38776876bd742b3b8a34c35e3dec3e8b948d499f7338c9e734bc12037a17029bfd62a117411ba521b4b60d7ac6d5d06fe09391f5c7c95191fa46f3db4a0dd66e8284e12218298571d5e321d0cd83142644857ce2ad22ef257a881616ffa3b19428fe696e5834a67e831530769831bc0d8298c7bb47122a25a129dacff824ec940497e9238b843037b2d48add9af4df62e253f9babafa2b6629a5b989a92685493df357154e6ab1dd6a28ca70d311cd185cea778ef28891825a07f6f7e4b6adb340e5ab211027099bc6b53fb375f0560b19bed8eaf88f83eec47b9ba5b6fcedf4c585e6917283f17a4eef291c8ba9430cac2e910b6a3fd50808a9d73eab3f935a00682dcd11887a87c3195effc30efe089d886efe42f61e9082d82d6a87547b8a3eae6d61a1bcd680b7637e2132593f9bc0267c91dbd8d4a51ac771a98c64204d9f6dd380ea26bc32cee84599bc462e809e9db526f654ae2700d22647de574a99ad75f81e617bd88fa6f9f32ef75eb78e999e8d2826f84f429f3eeb09fa70ce51ba387d5cd7a87fd9a473702c0c12e98b760c38e6ca6780b24df6c78cfb257181328e920467b88d8f94db4b06a4f094bf487778d80a152be43a55f7d9f8d9711567943bc52477a2d3bfd6a8225fb53d9c651fce431ec6f9466210c143f9a9ce1432b9106d77f4a4e417631f7355e69a9d39a42ea67ed308701a3dd13bf5e7376de271f8bae14b4ce3b6e181662e36bfbb0c05c2c62bd4ae29c79c607afb2fc4e75c0fc5be4841ba5d280a5eb99380bb94a528b8248e7462eba26062e6c014a8ca228d32ff0a867a36cfc8a22c36ce347e4b5cfdfd34e7f82a1be690a3f4e3f9aaf892f4f9caf7fedfcf1b3552e022304e259097afeb4d847159afc278e98090a1f0e260b86bfbf0ee723186779bbd0fd5fd8d9196641b7f9ceb92aac3a6bb52f3e9fef14fbf97bb6e2fefdcad557d05dd94b012f798d5586142ea67ef59f441b57cf591dea3c6758adf1b5d9aff2a05ef55ebef1f309b754a9ab6f331a809782c2a763f52977bc3b7692e33a920cccbf231c4696c01e02982c3520c455a179944e868384f9e920a8aa748593735ba45df2e2fb3f54e3565c98ec258690379913bc65c90a11b70836d357b3533d9b9fd118345f60c7cd589590945c31665e5d5e47a944f81798b363041fac93878e007920943310d356df1ba790dbb262397d39b547daea8f4abd4b7747a1de6a21a3b8923f2b25d02e149a6eee87040ac199bc6778189d15115e01d80f7a64ace4708bb6fea16f0589572914214bf16a1d3a11c941b5d5e8980ee46fa6c62bf3096cd36e338f2d0aa282789d5658b4bfca5ff3aa077cbfc8242078565213656c28d0c3950d4e73ed209ef0aadb6b0d5d16b12f3ac5a94e05c136fd36ad8ba2773bb4bfedb16fef63307aa7f8af35ae70fda44b06671b6932554cff02c224ea440d1d6a50582572497e62c52162adf53b23d66fe4e1c8728c52b68bc4f12cde6fd51af9d54736c507bda53098a850f2c751096e46dae6b9cd1c4a226613042d43645f196ee214d1ab10910329ed9bfbf94bba33938c7e827be19484ca9f9ba0dc4fc6a93763b31b8dd7dda5ad4d43c0b45ca42c75a0034747b32d1eb57e24e63e26efb19a79762f45667deea5895513dfcb9a9b5a9feaa253270ca6ccd6b3faa4015a556442e317a4526f8c46333dc9f0d6df4d1762b8403343175a1ab2caf597a96509746293769d9dd2eeb56a9cf3f107af2e97154e2d95c8e2881478c49ad96d699e36d43c655b0446f45744fcae8fda7e1c036e96c49826f83a79ba2b30d71a26ef300d15011bf4bbd0efc0f13b1d26f156fe2503d5546cefd2d95e022a43d25c06081611c75a3e8583650fd998f88ddba300a377c3bab103910b1a559bb0c5b12038caf3248c4617b127ed640e2c7af7bf348466da26e3cff890a885280f087d9bc53dcd178e085dc9f37c660fbe07fd37a98b61f63badb424bd6085c17ccf0e8242a85dc659fc600b0789d80ceade874c308472736fcc4b7dad420b0061365f775e893a64862df6bfe9459a538d59a4c7bd7c497b5191e7087cdf60b8da66f95574bbb9f20c28ca70a55c7116a43cf6df97ef6d38f1cd70586b9481ae2f35d23698ba5e5bc9f8013ad2a17cf834267f97b55bbcf662b85f0c806b2d8cec87e2dbdcb060ba4b356a7903167067fe625a383a92d505cdd2ecfc218e5e927a31d07e5036c0c72c8b4ad4dbd3ea5649683f74e5350b70870f2fa8fb4796ab844e2db95c840b2a34fd77bebc77e58214269cb021b7f2ab5e8359405164a0f5488a5dd9fcf54ed1b362237b3c393c2ca32b1a9241d2595c64e257ec57192813a2f5341b5e6d76aa6691af860122edff3ed655a60cfefa3c51bfbf2cb68878c54bce194cb0b0a0ae54d1e9003e3a0d999a3ff64cdef3c0e442308910e3a9b1f6ac8a2bc431683a9378e87523b3c454cb2dc9faf48a04b5a3bb16830fe922eb2b48e0c939febe63827ea277c6f37809dd8b5e9caac76e91a113ee562879e211da7ff646bc47e59fc85445dde16bbc6c1f033ef9dc0c6ab205ffc2ea1a4e2195d569182942a3f9e4d1b19c7de2c92aa719598e2d8e182a20518a71bdba294967a3c49b56901908a9b69996fe12139c06399e21ea1a120292bac7f21fa32422273b4cf1938710e979b1c2ddf4f0b802a72e1346e3a970e35fbe502e438bc4451c2282c4ec88ba853bdb81fa6fbefa3609d20aac771863c8755dfd4e8c14bcd6813b4dd2ca3a42b7dacbc4c5159c0d948d10d53c4fe76c31b58869b3f5e05f52135a839385a3052746cf12051d756ae0437fbab93c62c6782f5169029dd46a036e17bde1ff80333d7e97d541cd22d1c1af85a95be396c59f6c824accf5ccb558b74f3eef24c148d1a0a56ab26649d33565255d9f52e9ea4b2ac6
11	1	1	admin	localhost	2026-12-22 03:17:28.662393+00	\\x011f36ae87ee086f75755fc24a5696a58e7958f5915d9c1259f32fd453648aeca1d3ce0571bb46eb4b53caed3bfd11964f48794c8b4acbed4eeb6951d5724fb17c1171b61b18dfdb7b
11	2	1	admin	localhost	2026-12-22 03:17:28.665033+00	\\x019e662b2542cdddfe707fa9b341339ec8c246aab2f83be3704cc517efc9780b53ed0faa769ad83c2659b158
1	3	2	admin	localhost	2026-12-22 03:17:28.681824+00	\\x01bbd36168d422b7afe1613e2d0ab1241be5335da2eee20563fa5805ade3fdc22513779c3e0f654d3c9f84061b51
21	1	2	admin	localhost	2026-12-22 03:17:28.686623+00	\\x018f1d283e9a9356e86d5ce17b3e66b98f6869ba83499825e4e1e15e68568e163ece14cb9fc19e4d45f384b71e
\.
COPY wallet.passwords (pw_user, pw_hash, pw_set_on) FROM stdin;
1	$argon2id$v=19$m=19456,t=2,p=1$XFVmTZlLmDBgdgvLgnhipw$dJUXiv6oK83J2Hg8MYEsxBKadcSubQuY2bOZ3j/Mv9k	2026-12-22 03:17:28.568294+00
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
