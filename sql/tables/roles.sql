CREATE TABLE wallet.privileges (
    pr_id         integer PRIMARY KEY,
    pr_name       text COLLATE "C" NOT NULL UNIQUE,
    pr_promote_to integer REFERENCES wallet.scope_types,
    pr_comment    text
);
CREATE SEQUENCE wallet.privilege_ids AS integer START 100 OWNED BY wallet.privileges.pr_id;
COMMENT ON SEQUENCE wallet.privilege_ids IS 'Ids of privileges.';
INSERT INTO wallet.privileges VALUES
    (1, 'connect', NULL, 'Open a session in this scope.'),
    (2, 'become user', NULL, 'Call wallet_become_user.');
CALL wallet.describe('wallet.privileges', 'The single things that a role can allow.',
    'pr_id', 'Permanent id, assigned by the wallet.',
    'pr_name', 'The name that policies use, which cannot change.',
    'pr_promote_to', 'Held in a lower scope, it also applies in the enclosing scope of this type.',
    'pr_comment', 'What it allows.');
CALL wallet.secure_for_admins('wallet.privileges', 'role_signal', 'WHERE pr_id >= 100');

CREATE TABLE wallet.role_types (
    rt_id      integer PRIMARY KEY,
    rt_name    text COLLATE "C" NOT NULL UNIQUE,
    rt_comment text
);
CREATE SEQUENCE wallet.role_type_ids AS integer START 100 OWNED BY wallet.role_types.rt_id;
COMMENT ON SEQUENCE wallet.role_type_ids IS 'Ids of role types.';
INSERT INTO wallet.role_types VALUES (1, 'default');
CALL wallet.describe('wallet.role_types', 'Labels for sorting roles. They decide nothing.',
    'rt_id', 'Permanent id, assigned by the wallet.',
    'rt_name', 'The type''s name.',
    'rt_comment', 'What it is for.');
CALL wallet.secure_for_admins('wallet.role_types', NULL, 'WHERE rt_id >= 100');

CREATE TABLE wallet.roles (
    ro_id        integer PRIMARY KEY,
    ro_name      text COLLATE "C" NOT NULL UNIQUE,
    ro_type      integer NOT NULL DEFAULT 1 REFERENCES wallet.role_types,
    ro_implicit  boolean NOT NULL DEFAULT false,
    ro_immutable boolean NOT NULL DEFAULT false,
    ro_comment   text
);
CREATE INDEX ON wallet.roles (ro_id) WHERE ro_implicit;
CREATE SEQUENCE wallet.role_ids AS integer START 100 OWNED BY wallet.roles.ro_id;
COMMENT ON SEQUENCE wallet.role_ids IS 'Ids of roles.';
INSERT INTO wallet.roles VALUES (1, 'superuser', 1, false, true, 'Holds every privilege.');
CALL wallet.describe('wallet.roles', 'Collections of privileges and of other roles.',
    'ro_id', 'Permanent id, assigned by the wallet.',
    'ro_name', 'The role''s name.',
    'ro_type', 'Its type.',
    'ro_implicit', 'Everyone holds it in their personal scope, and it cannot be assigned.',
    'ro_immutable', 'It takes no other roles.',
    'ro_comment', 'What it is for.');
CALL wallet.secure_for_admins('wallet.roles', 'role_signal', 'WHERE ro_id >= 100');

CREATE TABLE wallet.role_privileges (
    rp_role      integer NOT NULL REFERENCES wallet.roles ON DELETE CASCADE,
    rp_privilege integer NOT NULL REFERENCES wallet.privileges ON DELETE CASCADE,
    PRIMARY KEY (rp_role, rp_privilege)
);
CREATE INDEX ON wallet.role_privileges (rp_privilege);
CALL wallet.describe('wallet.role_privileges', 'The privileges of each role.',
    'rp_role', 'The role.',
    'rp_privilege', 'A privilege that it holds.');
CALL wallet.secure_for_admins('wallet.role_privileges', 'role_signal');

CREATE TABLE wallet.role_roles (
    rr_scope    integer NOT NULL DEFAULT 1 REFERENCES wallet.scopes ON DELETE CASCADE,
    rr_role     integer NOT NULL REFERENCES wallet.roles ON DELETE CASCADE,
    rr_included integer NOT NULL REFERENCES wallet.roles ON DELETE CASCADE,
    PRIMARY KEY (rr_scope, rr_role, rr_included)
);
CALL wallet.describe('wallet.role_roles', 'The roles that each role includes. Circles are allowed.',
    'rr_scope', 'The mapping context: global, or a scope of the type that the policy mapping_scope_type names.',
    'rr_role', 'The including role.',
    'rr_included', 'The included role.');
CALL wallet.secure_for_admins('wallet.role_roles', 'role_signal');

CREATE TABLE wallet.role_aliases (
    ra_scope integer NOT NULL REFERENCES wallet.scopes ON DELETE CASCADE,
    ra_role  integer NOT NULL REFERENCES wallet.roles ON DELETE CASCADE,
    ra_name  text COLLATE "C" NOT NULL,
    PRIMARY KEY (ra_scope, ra_role),
    UNIQUE (ra_name, ra_scope)
);
CALL wallet.describe('wallet.role_aliases', 'A tenant''s own names for roles.',
    'ra_scope', 'The scope in and below which the name works.',
    'ra_role', 'The role.',
    'ra_name', 'The name.');
CALL wallet.secure_for_admins('wallet.role_aliases', NULL);

CREATE TABLE wallet.assignments (
    ag_user   integer REFERENCES wallet.users ON DELETE CASCADE,
    ag_role   integer NOT NULL REFERENCES wallet.roles ON DELETE CASCADE,
    ag_scope  integer NOT NULL DEFAULT 1 REFERENCES wallet.scopes ON DELETE CASCADE,
    ag_link   integer REFERENCES wallet.links ON DELETE CASCADE,
    ag_source text COLLATE "C",
    ag_former_name text COLLATE "C",
    ag_group  integer REFERENCES wallet.groups ON DELETE CASCADE,
    ag_everyone boolean NOT NULL DEFAULT false,
    ag_expires timestamptz,
    CHECK (num_nonnulls(ag_user, ag_group) + ag_everyone::integer = 1)
);
ALTER TABLE wallet.assignments REPLICA IDENTITY FULL;
CREATE UNIQUE INDEX ON wallet.assignments (ag_user, ag_role, ag_scope) WHERE ag_link IS NULL;
CREATE INDEX ON wallet.assignments (ag_user);
CREATE INDEX ON wallet.assignments (ag_scope);
CREATE INDEX ON wallet.assignments (ag_role);
CREATE INDEX ON wallet.assignments (ag_link, ag_source) WHERE ag_link IS NOT NULL;
CREATE UNIQUE INDEX ON wallet.assignments (ag_group, ag_role, ag_scope) WHERE ag_link IS NULL AND ag_group IS NOT NULL;
CREATE UNIQUE INDEX ON wallet.assignments (ag_role, ag_scope) WHERE ag_everyone;
CREATE INDEX ON wallet.assignments (ag_group) WHERE ag_group IS NOT NULL;
CALL wallet.describe('wallet.assignments', 'Who holds which role, and where. Each row of a linked table gives a row of its own.',
    'ag_user', 'The user, unless it is for a group or for everyone.',
    'ag_role', 'The role.',
    'ag_scope', 'The scope in which it is held.',
    'ag_link', 'The link that gave it.',
    'ag_source', 'A digest of the linked row''s values, by which its deletion finds this row even after a rename.',
    'ag_former_name', 'The username that the linked row still has, if its user has been renamed.',
    'ag_group', 'The group whose members hold it, in place of a user.',
    'ag_everyone', 'Whether every user holds it.',
    'ag_expires', 'When it ends, or NULL for never.');
CALL wallet.secure_for_admins('wallet.assignments', 'scope_signal');
