-- A folder's own ACLs or privileges decide for the objects below its prefix that have no owner.
CREATE TABLE wallet.folders (
    fo_prefix           text COLLATE "C" PRIMARY KEY CHECK (fo_prefix LIKE '%/'),
    fo_readers          integer REFERENCES wallet.acls ON DELETE RESTRICT,
    fo_writers          integer REFERENCES wallet.acls ON DELETE RESTRICT,
    fo_managers         integer REFERENCES wallet.acls ON DELETE RESTRICT,
    fo_scope_type       integer REFERENCES wallet.scope_types ON DELETE RESTRICT,
    fo_read_privilege   integer REFERENCES wallet.privileges ON DELETE RESTRICT,
    fo_write_privilege  integer REFERENCES wallet.privileges ON DELETE RESTRICT,
    fo_manage_privilege integer REFERENCES wallet.privileges ON DELETE RESTRICT,
    CHECK (CASE WHEN fo_scope_type IS NULL THEN num_nonnulls(fo_read_privilege, fo_write_privilege, fo_manage_privilege)
                ELSE num_nonnulls(fo_readers, fo_writers, fo_managers) END = 0)
);
CREATE INDEX ON wallet.folders (fo_readers) WHERE fo_readers IS NOT NULL;
CREATE INDEX ON wallet.folders (fo_writers) WHERE fo_writers IS NOT NULL;
CREATE INDEX ON wallet.folders (fo_managers) WHERE fo_managers IS NOT NULL;
CREATE INDEX ON wallet.folders (fo_scope_type) WHERE fo_scope_type IS NOT NULL;
CALL wallet.describe('wallet.folders', 'Prefixes of object names. The longest one decides for an object that has no owner.',
    'fo_prefix', 'The prefix, which ends in a slash and cannot change.',
    'fo_readers', 'The ACL that may get and show.',
    'fo_writers', 'The ACL that may also store and create.',
    'fo_managers', 'The ACL that may also rename within the folder, destroy, restore and purge.',
    'fo_scope_type', 'For a folder by scope: the type of the scope whose key follows the prefix.',
    'fo_read_privilege', 'The privilege that makes a reader in that scope.',
    'fo_write_privilege', 'The privilege that makes a writer.',
    'fo_manage_privilege', 'The privilege that makes a manager.');
CALL wallet.secure_for_admins('wallet.folders', 'config_signal');

-- No foreign keys: a row outlives its scope and its folder, and stays while a destroyed object is kept.
CREATE TABLE wallet.object_scopes (
    os_object bigint NOT NULL,
    os_path   text COLLATE "C" NOT NULL,
    os_type   integer NOT NULL,
    os_scope  integer NOT NULL,
    PRIMARY KEY (os_object, os_path, os_type)
);
CALL wallet.describe('wallet.object_scopes', 'The scope that each object in a folder by scope belongs to, so that a later scope with the same key does not get it.',
    'os_object', 'The object''s permanent id.',
    'os_path', 'The folder''s prefix, the scope''s key and a slash.',
    'os_type', 'The scope''s type.',
    'os_scope', 'The scope that had the key when the object came into the folder.');
CALL wallet.secure('wallet.object_scopes', readers => '(SELECT wallet.caller_is_auditor())', writers => NULL);
