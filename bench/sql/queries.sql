-- name: tables
-- ${projects} projects, whose keys count from 10 and serve as ACL ids too. Each thousand is an
-- organisation, and each 50 organisations a region. A project has 5 tasks, scattered over the table.
CREATE SCHEMA floor; CREATE SCHEMA scope; CREATE SCHEMA acl;
GRANT USAGE ON SCHEMA floor, scope, acl TO PUBLIC;
ALTER DEFAULT PRIVILEGES GRANT SELECT, INSERT, UPDATE ON TABLES TO PUBLIC;
CREATE TABLE region AS SELECT id FROM generate_series(0, 2) id;
CREATE TABLE org AS SELECT id, least(id / 50, 2) AS region FROM generate_series(0, 1001) id;
CREATE TABLE member (project integer, username text);
CREATE TABLE floor.project AS SELECT 10 + n AS id, n / 1000 AS org, 'project ' || n AS name FROM generate_series(0, ${projects} - 1) n;
CREATE TABLE floor.task AS
SELECT round * ${projects} + (id::bigint * 7919 % ${projects})::integer AS id, id AS project, name AS title
FROM floor.project, generate_series(0, 4) round ORDER BY 1;
CREATE TABLE floor.comment AS SELECT id, id AS task, project, 'about ' || title AS body FROM floor.task;

-- name: copy
CREATE TABLE ${schema}.project AS TABLE floor.project;
CREATE TABLE ${schema}.task AS TABLE floor.task;
CREATE TABLE ${schema}.comment AS TABLE floor.comment;

-- name: index
CREATE TABLE ${schema}.note (id bigint GENERATED ALWAYS AS IDENTITY PRIMARY KEY, project integer, body text);
ALTER TABLE ${schema}.project ADD PRIMARY KEY (id);
ALTER TABLE ${schema}.task ADD PRIMARY KEY (id);
ALTER TABLE ${schema}.comment ADD PRIMARY KEY (id);
CREATE INDEX ON ${schema}.project (org);
CREATE INDEX ON ${schema}.task (project);
CREATE INDEX ON ${schema}.comment (task);
CREATE INDEX ON ${schema}.comment (project);
CREATE INDEX ON ${schema}.note (project);

-- name: wallet
SELECT wallet_scope_type_create(name) FROM unnest('{region,org,project,team}'::text[]) name;
SELECT wallet_privilege_create('read'), wallet_privilege_create('write'), wallet_role_create('editor');
SELECT wallet_role_add_privilege('editor', 'read'), wallet_role_add_privilege('editor', 'write');
SELECT wallet_acl_create('pool'), wallet_acl_add('pool', 'krb5', 'pool'), wallet_global_acl_set('delegate', 'pool');

-- A name says how its user holds how many. The numbered ones take turns on one connection.
SELECT wallet_user_create(how || held) FROM unnest('{direct_,inherited_}'::text[]) how, unnest('{1,1000,50000}'::text[]) held;
SELECT wallet_user_create('global'), wallet_user_create('grouped_1000');
SELECT wallet_user_create(name || '_' || n)
FROM unnest('{direct_1,inherited_1000,inherited_50000,global,grouped_1000}'::text[]) name, generate_series(0, 999) n;
INSERT INTO member
SELECT id, 'direct_' || held FROM floor.project, unnest('{1,1000,50000}'::integer[]) held WHERE id - 10 < held
UNION ALL SELECT 10 + n, 'direct_1_' || n FROM generate_series(0, 999) n;

SELECT wallet_link_scopes('region', 'region', 'id'), wallet_link_scopes('org', 'org', 'id', 'region', 'region');
SELECT wallet_link_scopes('scope.project', 'project', 'id', 'org', 'org');
SELECT wallet_link_roles('member', 'username', '{editor}', 'project', 'project');
SELECT wallet_scope_create('team', 'small'), wallet_scope_add_parent('project', '10', 'team', 'small');
SELECT wallet_role_assign('inherited_1', 'editor', 'team', 'small'), wallet_role_assign('inherited_1000', 'editor', 'org', '0'),
       wallet_role_assign('inherited_50000', 'editor', 'region', '0'), wallet_role_assign('global', 'editor');
SELECT wallet_role_assign('inherited_1000_' || n, 'editor', 'org', (n % 100)::text),
       wallet_role_assign('inherited_50000_' || n, 'editor', 'region', (n % 2)::text), wallet_role_assign('global_' || n, 'editor')
FROM generate_series(0, 999) n;
-- Each of these is in a squad, which is in a team, which is in the unit that holds an organisation.
SELECT wallet_group_create(name || n) FROM unnest('{squad,team,unit}'::text[]) name, generate_series(0, 99) n;
SELECT wallet_group_add_group('unit' || n, 'team' || n), wallet_group_add_group('team' || n, 'squad' || n),
       wallet_role_assign_group('unit' || n, 'editor', 'org', n::text) FROM generate_series(0, 99) n;
SELECT wallet_group_add_user('squad0', 'grouped_1000');
SELECT wallet_group_add_user('squad' || n % 100, 'grouped_1000_' || n) FROM generate_series(0, 999) n;

SELECT wallet_protect_by_scope(('scope.' || name)::regclass, 'project', key, 'read', 'write'),
       wallet_protect_by_acl(('acl.' || name)::regclass, key)
FROM (VALUES ('project', 'id'), ('task', 'project'), ('comment', 'project'), ('note', 'project')) tables (name, key);

-- Another tenant, on a connection of its own, adds a project with an ACL, and a new user as its member.
CREATE EXTENSION dblink;
CREATE SEQUENCE newcomers START 2000000;
CREATE FUNCTION add_tenant(n bigint) RETURNS void LANGUAGE sql AS $$
    SELECT wallet_user_create('new' || n);
    INSERT INTO scope.project VALUES (n, 1001, 'new');
    INSERT INTO member VALUES (n, 'new' || n);
    SELECT wallet_acl_create('new' || n), wallet_acl_add('new' || n, 'role', 'editor@project:' || n)
$$;
CREATE FUNCTION elsewhere() RETURNS void SECURITY DEFINER LANGUAGE sql AS $$
    SELECT dblink_connect('other', format('host=%s port=%s dbname=%s user=%s options=-csynchronous_commit=off',
        current_setting('unix_socket_directories'), current_setting('port'), current_database(), current_user))
    WHERE dblink_get_connections() IS NULL;
    SELECT NULL::void FROM dblink('other', 'SELECT add_tenant(nextval(''newcomers''))') done (nothing text)
$$;

-- name: acls
-- Each project's ACL names its editors by role, and its direct members by name as well.
INSERT INTO wallet.acls (ac_id, ac_name) SELECT id, 'acl' || id FROM generate_series(${from}, ${to}) id;
INSERT INTO wallet.acl_entries (ae_id, ae_scheme, ae_identifier, ae_role, ae_scope)
SELECT id, 'role', 'editor@project:' || id, ro_id, sc_id
FROM generate_series(${from}, ${to}) id JOIN wallet.scopes ON sc_key = id::text
JOIN wallet.scope_types ON sy_id = sc_type, wallet.roles WHERE sy_name = 'project' AND ro_name = 'editor';
INSERT INTO wallet.acl_entries (ae_id, ae_scheme, ae_identifier)
SELECT project, 'krb5', username FROM member WHERE project BETWEEN ${from} AND ${to};
SELECT setval('wallet.acl_ids', 3000000);

-- name: more scopes
-- They are other tenants', and have no rows.
CREATE TABLE archive AS SELECT 10 + n AS id, n / 1000 AS org FROM generate_series(${projects}, 10 * ${projects} - 1) n;
SELECT wallet_link_scopes('archive', 'project', 'id', 'org', 'org');

-- name: By key
SELECT * FROM ${schema}.task t WHERE id = :task AND ${t.project}

-- name: A page of one scope
SELECT * FROM ${schema}.task t WHERE project = :project AND ${t.project} ORDER BY id DESC LIMIT 20

-- name: The latest 20
SELECT * FROM ${schema}.task t WHERE ${t.project} ORDER BY id DESC LIMIT 20

-- name: The first 20 of one's own projects
SELECT * FROM ${schema}.project p WHERE ${p.id} ORDER BY id LIMIT 20

-- name: A join of three tables
SELECT name, title, body FROM ${schema}.project p JOIN ${schema}.task t ON t.project = p.id JOIN ${schema}.comment c ON c.task = t.id
WHERE p.id = :project AND ${p.id} AND ${t.project} AND ${c.project} ORDER BY c.id

-- name: A join of three tables, for the latest 20
SELECT name, title, body FROM ${schema}.project p JOIN ${schema}.task t ON t.project = p.id JOIN ${schema}.comment c ON c.task = t.id
WHERE ${p.id} AND ${t.project} AND ${c.project} ORDER BY c.id DESC LIMIT 20

-- name: A correlated count
SELECT id, (SELECT count(*) FROM ${schema}.comment c WHERE c.task = t.id AND ${c.project})
FROM ${schema}.task t WHERE project = :project AND ${t.project} ORDER BY id

-- name: A one-row insert
INSERT INTO ${schema}.note (project, body) VALUES (:project, 'noted') RETURNING project

-- name: A one-row update
UPDATE ${schema}.task t SET title = title WHERE id = :task AND ${t.project} RETURNING id
