-- What the wallet should hold, from the rows alone.
CREATE VIEW row_scopes (scope, mark) AS
    SELECT 'org:' || id, mark FROM orgs
    UNION ALL SELECT 'team:' || id, mark FROM teams
    UNION ALL SELECT 'project:' || id, mark FROM projects WHERE id IS NOT NULL;
CREATE VIEW row_parents (scope, parent) AS SELECT * FROM (
    SELECT 'team:' || id, 'team:' || up FROM teams
    UNION ALL SELECT 'project:' || id, 'org:' || org FROM projects
    UNION ALL SELECT 'project:' || id, 'team:' || team FROM projects) p WHERE p IS NOT NULL;
CREATE VIEW row_roles (who, role, scope) AS SELECT * FROM (
    SELECT owner, 'editor', 'org:' || id FROM orgs
    UNION ALL SELECT who, role, 'org:' || org FROM members
    UNION ALL SELECT 'login:' || who, unnest('{viewer,editor}'::text[]), 'project:' || project FROM helpers
) r WHERE r IS NOT NULL;
CREATE VIEW circling_teams AS
    WITH RECURSIVE above (id, up) AS (
        SELECT id, up FROM teams UNION SELECT a.id, t.up FROM above a JOIN teams t ON t.id = a.up)
    SELECT id FROM above WHERE id = up;

CREATE VIEW held_scopes (id, scope) AS
    SELECT sc_id, (sy_name || ':' || sc_key) COLLATE "default"
    FROM wallet.scopes JOIN wallet.scope_types ON sy_id = sc_type WHERE sy_name NOT IN ('global', 'personal');
CREATE VIEW held_parents (scope, parent) AS
    SELECT c.scope, p.scope FROM wallet.scope_parents
    JOIN held_scopes c ON c.id = sp_scope JOIN held_scopes p ON p.id = sp_parent;
CREATE VIEW users (who) AS SELECT us_name COLLATE "default" FROM wallet.users;
CREATE VIEW held_roles (who, role, scope) AS
    SELECT us_name COLLATE "default", ro_name COLLATE "default", scope FROM wallet.assignments
    JOIN wallet.users ON us_id = ag_user JOIN wallet.roles ON ro_id = ag_role LEFT JOIN held_scopes ON id = ag_scope;

-- A row that names what is not there gives nothing. Of a circle, the wallet chooses what to leave out.
CREATE VIEW due_parents AS
    SELECT * FROM row_parents WHERE parent IN (SELECT scope FROM row_scopes)
        AND (scope NOT IN (SELECT 'team:' || id FROM circling_teams) OR (scope, parent) IN (TABLE held_parents));
CREATE VIEW due_roles AS
    SELECT * FROM row_roles WHERE who IN (TABLE users) AND scope IN (SELECT scope FROM row_scopes)
    UNION ALL SELECT 'keeper', 'viewer', scope FROM row_scopes WHERE mark;
CREATE VIEW due_privileges (who, privilege, scope) AS
    WITH RECURSIVE parents AS MATERIALIZED (TABLE due_parents), below AS (
        SELECT who, CASE role WHEN 'viewer' THEN 'read' ELSE 'write' END AS privilege, scope FROM due_roles
        UNION SELECT who, privilege, p.scope FROM below JOIN parents p ON parent = below.scope)
    TABLE below;

CREATE VIEW differences AS
    SELECT format('%s is held %s times more than it is due', fact, sum(weight)) FROM (
        SELECT scope, 1 FROM held_scopes UNION ALL SELECT scope, -1 FROM row_scopes
        UNION ALL SELECT p::text, 1 FROM held_parents p UNION ALL SELECT p::text, -1 FROM due_parents p
        UNION ALL SELECT r::text, 1 FROM held_roles r UNION ALL SELECT r::text, -1 FROM due_roles r
    ) facts (fact, weight) GROUP BY fact HAVING sum(weight) <> 0;

-- The only reasons for which a commit may fail.
CREATE VIEW faults (fault) AS
    SELECT 'duplicate' FROM row_scopes GROUP BY scope HAVING count(*) > 1
    UNION SELECT 'circle' FROM circling_teams
    UNION SELECT 'missing' FROM row_roles WHERE who NOT IN (TABLE users)
    UNION SELECT 'missing' FROM (
        SELECT parent FROM row_parents UNION SELECT scope FROM row_roles
        UNION SELECT 'org:' || org FROM members UNION SELECT 'org:' || org FROM projects
    ) named WHERE parent NOT IN (SELECT scope FROM row_scopes);
