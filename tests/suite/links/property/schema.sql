-- Each column's name is its own, so that a step can name it whatever it has been renamed to.
-- A scope's row is marked when ADMIN has given the user keeper a role in it by hand.
SELECT wallet_user_create(name) FROM unnest('{ann,bea,cy,login:1,login:2,login:3,keeper}'::text[]) name;
SELECT wallet_scope_type_create(name) FROM unnest('{org,team,project}'::text[]) name;
SELECT wallet_privilege_create('read'), wallet_privilege_create('write');
SELECT wallet_role_create('viewer'), wallet_role_create('editor');
SELECT wallet_role_add_privilege('viewer', 'read'), wallet_role_add_privilege('editor', 'write');

CREATE TYPE org_row AS (org_id integer, org_owner text, org_mark boolean, org_note text);
CREATE TABLE org OF org_row (PRIMARY KEY (org_id));
CREATE TABLE team (
    team_id integer UNIQUE DEFERRABLE INITIALLY DEFERRED, team_up integer, team_mark boolean, team_note text);
CREATE TABLE project (
    project_id integer,
    project_org integer REFERENCES org ON UPDATE CASCADE ON DELETE CASCADE DEFERRABLE INITIALLY DEFERRED,
    project_team integer, project_zone integer, project_mark boolean, project_note text
) PARTITION BY LIST (project_zone);
CREATE TABLE project_0 PARTITION OF project FOR VALUES IN (0);
CREATE TABLE project_1 (
    project_note text, project_mark boolean, project_zone integer, project_team integer,
    project_org integer, project_id integer);
ALTER TABLE project ATTACH PARTITION project_1 FOR VALUES IN (1);
CREATE TABLE project_2 PARTITION OF project FOR VALUES IN (2);
CREATE TABLE member (
    member_who text,
    member_org integer REFERENCES org ON UPDATE CASCADE ON DELETE CASCADE DEFERRABLE INITIALLY DEFERRED,
    member_role text, member_note text);
CREATE TABLE helper (helper_user integer, helper_project integer, helper_zone integer, helper_note text)
    PARTITION BY LIST (helper_zone);
CREATE TABLE helper_0 PARTITION OF helper FOR VALUES IN (0);
CREATE TABLE helper_1 PARTITION OF helper FOR VALUES IN (1) PARTITION BY HASH (helper_user);
CREATE TABLE helper_even PARTITION OF helper_1 FOR VALUES WITH (MODULUS 2, REMAINDER 0);
CREATE TABLE helper_odd PARTITION OF helper_1 FOR VALUES WITH (MODULUS 2, REMAINDER 1);
CREATE TABLE helper_2 PARTITION OF helper FOR VALUES IN (2);

CREATE TABLE tokens AS
    SELECT attname::text AS token, attrelid AS relation, attnum AS position FROM pg_attribute
    WHERE attrelid = ANY ('{org,team,project,member,helper}'::regclass[]) AND attnum > 0;
CREATE VIEW names (token, name) AS
    SELECT token, attname::text FROM tokens JOIN pg_attribute ON (attrelid, attnum) = (relation, position)
    UNION SELECT split_part(token, '_', 1), relation::regclass::text FROM tokens;

-- Views keep their names through every rename.
CREATE VIEW orgs (id, owner, mark) AS SELECT org_id, org_owner, org_mark FROM org;
CREATE VIEW teams (id, up, mark) AS SELECT team_id, team_up, team_mark FROM team;
CREATE VIEW projects (id, org, team, zone, mark) AS
    SELECT project_id, project_org, project_team, project_zone, project_mark FROM project;
CREATE VIEW members (who, org, role) AS SELECT member_who, member_org, member_role FROM member;
CREATE VIEW helpers (who, project, zone) AS SELECT helper_user, helper_project, helper_zone FROM helper;

-- The application's own triggers, at both ends of the order of names.
CREATE FUNCTION add_creator() RETURNS trigger LANGUAGE plpgsql AS $$
DECLARE
    org orgs := (SELECT ROW(id, owner, mark) FROM (SELECT NEW.*) r (id, owner, mark));
BEGIN
    INSERT INTO members SELECT org.owner, org.id, TG_ARGV[0] WHERE org.id % 3 = TG_ARGV[1]::integer;
    RETURN NULL;
END $$;
CREATE TRIGGER " first" AFTER INSERT ON org FOR EACH ROW EXECUTE FUNCTION add_creator('viewer', 0);
CREATE TRIGGER "~last" AFTER INSERT ON org FOR EACH ROW EXECUTE FUNCTION add_creator('editor', 1);

-- These change rows of which the link has not heard yet.
CREATE FUNCTION meddle() RETURNS trigger LANGUAGE plpgsql AS $$
BEGIN
    PERFORM set_config('app.meddle', 'done', true);
    EXECUTE TG_ARGV[0];
    RETURN NULL;
END $$;
CREATE TRIGGER " meddle" AFTER INSERT OR UPDATE OR DELETE ON member FOR EACH ROW
    WHEN (current_setting('app.meddle', true) = 'asked') EXECUTE FUNCTION
    meddle($$UPDATE members SET role = CASE role WHEN 'viewer' THEN 'editor' ELSE 'viewer' END$$);
CREATE TRIGGER " meddle" AFTER INSERT OR UPDATE OR DELETE ON project FOR EACH ROW
    WHEN (current_setting('app.meddle', true) = 'asked') EXECUTE FUNCTION
    meddle('UPDATE projects SET team = (SELECT min(id) FROM teams WHERE id > team)');
