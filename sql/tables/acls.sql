CREATE TABLE wallet.acls (
    ac_id      integer PRIMARY KEY CHECK (ac_id > 0),
    ac_name    text COLLATE "C" NOT NULL UNIQUE CHECK (ac_name !~ '^[0-9]*$'),
    ac_comment text COLLATE "C",
    CHECK ((ac_id = 1) = (ac_name = 'ADMIN'))
);
CREATE SEQUENCE wallet.acl_ids AS integer START 2 OWNED BY wallet.acls.ac_id;
COMMENT ON SEQUENCE wallet.acl_ids IS 'Ids of ACLs. None is used twice, since applications store them.';
CALL wallet.describe('wallet.acls', 'Access control lists. ADMIN, with id 1, names the wallet''s administrators.',
    'ac_id', 'Permanent id, assigned by the wallet.',
    'ac_name', 'Unique name, which is not all digits.',
    'ac_comment', 'What the ACL is for.');
CALL wallet.secure('wallet.acls',
    readers => wallet.shown('ac_id', 'integer', 'object acl'),
    writers => '(SELECT wallet.caller_is_admin())', signal => 'acl_signal');

CREATE TABLE wallet.acl_entries (
    ae_id         integer NOT NULL REFERENCES wallet.acls ON DELETE CASCADE,
    ae_scheme     text COLLATE "C" NOT NULL REFERENCES wallet.acl_schemes,
    ae_identifier text COLLATE "C" NOT NULL,
    ae_expires    timestamptz,
    ae_nested     integer REFERENCES wallet.acls ON DELETE RESTRICT,
    ae_group      integer REFERENCES wallet.groups ON DELETE RESTRICT,
    ae_role       integer REFERENCES wallet.roles ON DELETE RESTRICT,
    -- A later scope with the same key must not inherit the entry.
    ae_scope      integer REFERENCES wallet.scopes ON DELETE CASCADE,
    PRIMARY KEY (ae_id, ae_scheme, ae_identifier),
    CHECK (ae_nested IS NULL OR ae_scheme = 'nested')
);
CREATE INDEX ON wallet.acl_entries (ae_nested) WHERE ae_nested IS NOT NULL;
CREATE INDEX ON wallet.acl_entries (ae_group) WHERE ae_group IS NOT NULL;
CREATE INDEX ON wallet.acl_entries (ae_role) WHERE ae_role IS NOT NULL;
CREATE INDEX ON wallet.acl_entries (ae_scope) WHERE ae_scope IS NOT NULL;
CREATE INDEX ON wallet.acl_entries (ae_scheme, ae_identifier);
-- The entries that only a verifier can match to a principal.
CREATE INDEX acl_entries_verified ON wallet.acl_entries (ae_scheme, ae_identifier)
    WHERE ae_scheme NOT IN ('krb5', 'nested') AND ae_group IS NULL AND ae_role IS NULL;
CALL wallet.describe('wallet.acl_entries', 'The entries of each ACL. One that grants is enough.',
    'ae_id', 'The ACL that holds the entry.',
    'ae_scheme', 'How the identifier is checked.',
    'ae_identifier', 'Whom the entry names, in the scheme''s own terms.',
    'ae_expires', 'When the entry stops granting, or NULL for never.',
    'ae_nested', 'Id of the ACL that a nested entry names, filled in by the wallet.',
    'ae_group', 'Id of the group that a group entry names, filled in by the wallet.',
    'ae_role', 'Id of the role that a role entry names, filled in by the wallet.',
    'ae_scope', 'Id of the scope that a role entry names, filled in by the wallet.');
CALL wallet.secure('wallet.acl_entries',
    readers => wallet.shown('ae_id', 'integer', 'object acl'),
    writers => '(SELECT wallet.caller_is_admin())', signal => 'entry_signal');

CREATE TABLE wallet.global_acls (
    ga_capability text COLLATE "C" PRIMARY KEY CHECK (ga_capability IN ('audit', 'delegate')),
    ga_acl        integer NOT NULL REFERENCES wallet.acls ON DELETE RESTRICT
);
CALL wallet.describe('wallet.global_acls', 'The ACL that holds each wallet-wide capability.',
    'ga_capability', 'audit reads all metadata and history. delegate may call wallet_act_as.',
    'ga_acl', 'The ACL whose members hold it.');
CALL wallet.secure_for_admins('wallet.global_acls', 'config_signal');
