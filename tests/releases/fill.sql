-- A small wallet with something in every table, for the dumps here and the pg_upgrade test.
-- tests/suite/releases/sample.rs says what must come back, from old dumps too: so only add to it.
CREATE EXTENSION wallet_ext;
SELECT wallet_init('admin');
SELECT wallet_policy_set('versions_kept', '5');

CREATE FUNCTION pin() RETURNS text RETURN '4711';
CREATE FUNCTION same(text, text, text, text) RETURNS boolean STABLE RETURN $1 = $2;
CREATE FUNCTION no_tabs(text, text, text) RETURNS text RETURN CASE WHEN $2 LIKE 'tab%' THEN 'no tabs' END;
CREATE FUNCTION knows_word(text, text, text) RETURNS boolean STABLE RETURN $2 = 'sesame';
SELECT wallet_type_register('pin', 'pin()');
SELECT wallet_scheme_register('same', 'same(text, text, text, text)');
SELECT wallet_hook_set('verify_name', 'no_tabs(text, text, text)');
SELECT wallet_auth_register('word', 'knows_word(text, text, text)');
GRANT CREATE ON SCHEMA public TO app;

SET SESSION AUTHORIZATION admin;
SELECT wallet_user_create('alice', 'correct horse', attributes => '{"desk": 7}');
SELECT wallet_user_create('bob'), wallet_user_create('carol');
SELECT wallet_group_create('staff');
SELECT wallet_group_add_user('staff', 'alice'), wallet_group_add_user('staff', 'bob');
SELECT wallet_grant('group', 'staff', 'wiki', 'edit'), wallet_deny('user', 'bob', 'wiki', 'edit');

SELECT wallet_scope_type_create('org'), wallet_scope_type_create('project');
SELECT wallet_privilege_create('read'), wallet_privilege_create('write');
SELECT wallet_role_type_create('job');
SELECT wallet_role_create('viewer'), wallet_role_create('editor', 'job');
SELECT wallet_role_add_privilege('viewer', 'read'), wallet_role_add_privilege('editor', 'write');
SELECT wallet_role_add_role('editor', 'viewer');

SELECT wallet_acl_create('web'), wallet_acl_create('all'), wallet_acl_create('gone');
SELECT wallet_acl_destroy('gone');
SELECT wallet_acl_add('web', 'krb5', 'alice');
SELECT wallet_acl_add('all', 'nested', 'web'), wallet_acl_add('all', 'same', 'carol', '2999-01-01');
SELECT wallet_global_acl_set('audit', 'web');

SELECT wallet_object_create('file', 'db', 'web');
SELECT wallet_object_store('file', 'db', 'one');
SELECT wallet_object_store('file', 'db', 'two');
SELECT wallet_object_create('file', 'old', 'all');
SELECT wallet_object_store('file', 'old', decode(repeat('00ff0a5c', 600), 'hex'));
SELECT wallet_object_rename('file', 'old', 'clé à molette');
SELECT wallet_object_create('password', 'frozen', 'web');
SELECT wallet_object_store('password', 'frozen', 'ice');
SELECT wallet_object_set_comment('password', 'frozen', 'back\slash');
SELECT wallet_object_set_flag('password', 'frozen', 'locked');
SELECT wallet_object_create('file', 'doomed');
SELECT wallet_object_destroy('file', 'doomed');

RESET SESSION AUTHORIZATION;
SELECT wallet_key_rotate();

SET SESSION AUTHORIZATION admin;
SELECT wallet_object_store('file', 'db', 'three');
SELECT wallet_object_create('pin', 'door', 'all');
SELECT wallet_object_get('pin', 'door');
INSERT INTO wallet.sync_targets VALUES ('legacy');

SET SESSION AUTHORIZATION app;
ALTER DEFAULT PRIVILEGES GRANT SELECT, INSERT, UPDATE, DELETE ON TABLES TO PUBLIC;
CREATE TABLE orgs (id integer PRIMARY KEY);
CREATE TABLE members (who text, org integer REFERENCES orgs, role text);
CREATE TABLE projects (id integer, org integer, zone integer) PARTITION BY LIST (zone);
CREATE TABLE zone_1 PARTITION OF projects FOR VALUES IN (1);
CREATE TABLE zone_2 PARTITION OF projects FOR VALUES IN (2);
CREATE TABLE notes (acl integer, body text);
INSERT INTO orgs VALUES (1), (2);
INSERT INTO members VALUES ('alice', 1, 'editor'), ('bob', 2, 'editor');
INSERT INTO projects VALUES (10, 1, 1), (20, 2, 2);
INSERT INTO notes VALUES (1, 'for ADMIN'), (2, 'for web');

RESET SESSION AUTHORIZATION;
SELECT wallet_link_scopes('orgs', 'org', 'id');
SELECT wallet_link_scopes('projects', 'project', 'id', 'org', 'org');
SELECT wallet_link_roles('members', 'who', '{viewer,editor}', 'org', 'org', 'role');
SELECT wallet_protect_by_scope('projects', 'org', 'org', 'read', 'write');
SELECT wallet_protect_by_acl('notes', 'acl');
SELECT wallet_role_assign('carol', 'viewer', 'project', '20');
SELECT wallet_role_alias('viewer', 'guest', 'org', '1');
SELECT wallet_user_create('gone');
INSERT INTO members VALUES ('gone', 1, 'viewer');
SELECT wallet_user_delete('gone');

CREATE TABLE teammates (team text, who text);
INSERT INTO teammates VALUES ('red', '1');
SELECT wallet_namespace_create('shop:');
SELECT wallet_link_groups('teammates', 'team', 'who', 'shop:');
SELECT wallet_group_create('shop:all'), wallet_group_add_group('shop:all', 'shop:red');
SELECT wallet_role_assign_group('shop:all', 'viewer', 'org', '2', '2999-01-01');
SELECT wallet_token_create('shop:1', '2999-01-01');
SELECT wallet_issuer_register('shop:', 'issuer', 'audience', '{"kty": "oct", "k": "a2tra2tra2tra2tra2tra2tra2tra2tra2tra2tra2s"}');
SELECT wallet_folder_by_scope('orgs/', 'org', 'read', 'write');
SELECT wallet_object_create('file', 'orgs/1/key'), wallet_object_store('file', 'orgs/1/key', 'ours');
SELECT wallet_object_create('pg-password', 'carol', 'web');

-- Loaded as an import would, since creating them needs a KDC and Duo.
SET session_replication_role = replica;
INSERT INTO wallet.objects (ob_type, ob_name, ob_id, ob_created_by, ob_created_from, ob_created_on)
SELECT type, name, nextval('wallet.object_history_ids'), 'admin', 'localhost', now()
FROM (VALUES ('keytab', 'service/web'), ('duo', 'vpn')) o (type, name);
INSERT INTO wallet.enctypes VALUES ('camellia256-cts-cmac');
INSERT INTO wallet.keytab_enctypes VALUES ('service/web', 'camellia256-cts-cmac');
INSERT INTO wallet.keytab_sync VALUES ('service/web', 'legacy');
INSERT INTO wallet.duo VALUES ('vpn', 'duo', 'DIXXXXXXXXXXXXXXXXXX');
