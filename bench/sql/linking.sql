-- name: set up
SELECT wallet_scope_type_create('org'), wallet_scope_type_create('project'), wallet_role_create('member');
SELECT wallet_scope_create('org', n::text), wallet_user_create('user' || n) FROM generate_series(0, 999) n;
CREATE TABLE projects AS SELECT id, scatter(id, 1, 1000) AS org FROM generate_series(1, ${rows}) id;
CREATE TABLE members AS SELECT 'user' || scatter(id, 2, 1000) AS username, id AS project FROM projects;
CREATE TABLE projects_copy (id integer PRIMARY KEY, org integer);
CREATE INDEX ON projects_copy (org);
CREATE TABLE members_copy (username text, project integer, PRIMARY KEY (username, project));
CREATE INDEX ON members_copy (project);

-- name: copy
INSERT INTO ${table}_copy TABLE ${table};

-- name: projects
SELECT wallet_link_scopes('projects', 'project', 'id', 'org', 'org');

-- name: members
SELECT wallet_link_roles('members', 'username', '{member}', 'project', 'project');

-- name: counts
SELECT (SELECT count(*) FROM wallet.scope_parents), (SELECT count(*) FROM wallet.assignments);
