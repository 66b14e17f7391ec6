-- A service whose tenants sign up by themselves. ADMIN runs this once, and owns the tables.
-- The web tier logs in as the role web, which is on no global ACL. service.py is that tier.

CREATE TABLE tenant (id bigint GENERATED ALWAYS AS IDENTITY PRIMARY KEY, name text NOT NULL);
CREATE TABLE member (
    tenant bigint REFERENCES tenant ON DELETE CASCADE, email text, role text NOT NULL, PRIMARY KEY (tenant, email));
CREATE TABLE project (
    id bigint GENERATED ALWAYS AS IDENTITY PRIMARY KEY, tenant bigint NOT NULL REFERENCES tenant ON DELETE CASCADE,
    name text NOT NULL, UNIQUE (tenant, id));
CREATE TABLE team (
    id bigint GENERATED ALWAYS AS IDENTITY PRIMARY KEY, tenant bigint NOT NULL REFERENCES tenant ON DELETE CASCADE,
    name text NOT NULL, UNIQUE (tenant, id));
-- The foreign keys keep a row from naming another tenant's team, member or project.
CREATE TABLE teammate (
    tenant bigint NOT NULL, team bigint, email text, PRIMARY KEY (team, email),
    FOREIGN KEY (tenant, team) REFERENCES team (tenant, id) ON DELETE CASCADE,
    FOREIGN KEY (tenant, email) REFERENCES member ON DELETE CASCADE);
CREATE TABLE share (
    tenant bigint NOT NULL, project bigint, team bigint, until timestamptz, PRIMARY KEY (project, team),
    FOREIGN KEY (tenant, project) REFERENCES project (tenant, id) ON DELETE CASCADE,
    FOREIGN KEY (tenant, team) REFERENCES team (tenant, id) ON DELETE CASCADE);
-- Digests of the tokens that were sent by mail. Only those may set a password.
CREATE TABLE mailed (digest bytea PRIMARY KEY);
GRANT SELECT, INSERT, UPDATE, DELETE ON tenant, member, project, team, teammate, share, mailed TO web;

SELECT wallet_acl_create('web'), wallet_acl_add('web', 'krb5', 'web'), wallet_namespace_create('app:', 'web');

SELECT wallet_scope_type_create(t) FROM unnest('{tenant,project}'::text[]) t;
SELECT wallet_privilege_create(p) FROM unnest('{visit,read,manage}'::text[]) p;
SELECT wallet_role_create(r) FROM unnest('{owner,guest,reader}'::text[]) r;
SELECT wallet_role_add_privilege('owner', p) FROM unnest('{visit,read,manage}'::text[]) p;
SELECT wallet_role_add_privilege('guest', 'visit'), wallet_role_add_privilege('reader', 'read');

SELECT wallet_link_scopes('tenant', 'tenant', 'id', creator_role => 'owner');
SELECT wallet_link_scopes('project', 'project', 'id', 'tenant', 'tenant');
SELECT wallet_link_roles('member', 'email', '{owner,guest}', 'tenant', 'tenant', 'role', prefix => 'app:');
SELECT wallet_link_groups('teammate', 'team', 'email', prefix => 'app:');
SELECT wallet_link_roles('share', NULL, '{reader}', 'project', 'project',
                         prefix => 'app:', group_column => 'team', expires_column => 'until');

SELECT wallet_protect_by_scope('tenant', 'tenant', 'id', 'visit', 'manage');
SELECT wallet_protect_by_scope('project', 'project', 'id', 'read', 'manage');
SELECT wallet_protect_by_scope(t::regclass, 'tenant', 'tenant', 'visit', 'manage')
FROM unnest('{member,team,teammate,share}'::text[]) t;
