-- History has no foreign keys: it outlives what it describes.

CREATE TABLE wallet.object_history (
    oh_id         bigint PRIMARY KEY,
    oh_type       text COLLATE "C" NOT NULL,
    oh_name       text COLLATE "C" NOT NULL,
    oh_action     text NOT NULL CHECK (oh_action IN ('create', 'destroy', 'get', 'store', 'set', 'rename', 'restore', 'purge')),
    oh_field      text COLLATE "C",
    oh_type_field text COLLATE "C",
    oh_old        text COLLATE "C",
    oh_new        text COLLATE "C",
    oh_by         text COLLATE "C" NOT NULL,
    oh_from       text COLLATE "C" NOT NULL,
    oh_on         timestamptz NOT NULL,
    oh_via        text COLLATE "C",
    oh_object     bigint NOT NULL,
    oh_version    integer,
    oh_login      text COLLATE "C"
);
CREATE INDEX ON wallet.object_history (oh_object, oh_action, oh_id);
CREATE INDEX ON wallet.object_history (oh_name, oh_type);
CREATE SEQUENCE wallet.object_history_ids OWNED BY wallet.object_history.oh_id;
COMMENT ON SEQUENCE wallet.object_history_ids IS 'Ids of object history rows, and of objects.';
CALL wallet.describe('wallet.object_history', 'Every get of an object and every change to one. A get stays on record even if its transaction rolls back.',
    'oh_id', 'Rises with each row.',
    'oh_type', 'The object''s type.',
    'oh_name', 'The object''s name at the time.',
    'oh_action', 'create, destroy, get, store, set, rename, restore or purge.',
    'oh_field', 'What a set changed: owner, acl_get, acl_store, acl_show, acl_destroy, acl_flags, expires, comment, flags or type_data.',
    'oh_type_field', 'The attribute, when the field is type_data.',
    'oh_old', 'The value before. An ACL is given by id, and a time in UTC.',
    'oh_new', 'The value after.',
    'oh_by', 'The principal who acted.',
    'oh_from', 'From which host.',
    'oh_on', 'When.',
    'oh_via', 'Who acted on that principal''s behalf, if anyone did.',
    'oh_object', 'The object''s permanent id.',
    'oh_version', 'The version that was stored or fetched.',
    'oh_login', 'The database role that was logged in, whoever it acted as. NULL in a row from version 0.1.0 or an import.');
CALL wallet.secure('wallet.object_history',
    readers => wallet.shown('oh_object', 'bigint', 'object'),
    writers => NULL);

CREATE TABLE wallet.acl_history (
    ah_id         bigint PRIMARY KEY,
    ah_acl        integer NOT NULL,
    ah_name       text COLLATE "C",
    ah_action     text NOT NULL CHECK (ah_action IN ('create', 'destroy', 'add', 'remove', 'rename', 'comment')),
    ah_scheme     text COLLATE "C",
    ah_identifier text COLLATE "C",
    ah_by         text COLLATE "C" NOT NULL,
    ah_from       text COLLATE "C" NOT NULL,
    ah_on         timestamptz NOT NULL,
    ah_via        text COLLATE "C",
    ah_expires    timestamptz,
    ah_comment    text COLLATE "C",
    ah_login      text COLLATE "C"
);
CREATE INDEX ON wallet.acl_history (ah_acl);
CREATE SEQUENCE wallet.acl_history_ids OWNED BY wallet.acl_history.ah_id;
COMMENT ON SEQUENCE wallet.acl_history_ids IS 'Ids of ACL history rows.';
CALL wallet.describe('wallet.acl_history', 'Every change to an ACL.',
    'ah_id', 'Rises with each row.',
    'ah_acl', 'The ACL''s id.',
    'ah_name', 'Its name at the time; for a rename, the old name.',
    'ah_action', 'create, destroy, add, remove, rename or comment.',
    'ah_scheme', 'The scheme of the entry added or removed.',
    'ah_identifier', 'That entry''s identifier.',
    'ah_by', 'The principal who acted.',
    'ah_from', 'From which host.',
    'ah_on', 'When.',
    'ah_via', 'Who acted on that principal''s behalf, if anyone did.',
    'ah_expires', 'That entry''s expiry.',
    'ah_comment', 'The new comment.',
    'ah_login', 'The database role that was logged in, whoever it acted as. NULL in a row from version 0.1.0 or an import.');
CALL wallet.secure('wallet.acl_history', readers => '(SELECT wallet.caller_is_auditor())', writers => NULL);

CREATE TABLE wallet.admin_history (
    ad_id      bigint PRIMARY KEY,
    ad_subject text NOT NULL,
    ad_action  text NOT NULL,
    ad_old     jsonb,
    ad_new     jsonb,
    ad_by      text COLLATE "C" NOT NULL,
    ad_from    text COLLATE "C" NOT NULL,
    ad_on      timestamptz NOT NULL,
    ad_via     text COLLATE "C",
    ad_login   text COLLATE "C"
);
CREATE SEQUENCE wallet.admin_history_ids OWNED BY wallet.admin_history.ad_id;
COMMENT ON SEQUENCE wallet.admin_history_ids IS 'Ids of admin history rows.';
CALL wallet.describe('wallet.admin_history', 'Every change that is not to an object or an ACL.',
    'ad_id', 'Rises with each row.',
    'ad_subject', 'The table that changed, or history for a prune.',
    'ad_action', 'insert, update or delete, or the name of an operation such as init.',
    'ad_old', 'The row before, without anything secret.',
    'ad_new', 'The row after, without anything secret, or what an operation did.',
    'ad_by', 'The principal who acted.',
    'ad_from', 'From which host.',
    'ad_on', 'When.',
    'ad_via', 'Who acted on that principal''s behalf, if anyone did.',
    'ad_login', 'The database role that was logged in, whoever it acted as. NULL in a row from version 0.1.0 or an import.');
CALL wallet.secure('wallet.admin_history', readers => '(SELECT wallet.caller_is_auditor())', writers => NULL);

CREATE TABLE wallet.denials (
    dn_id      bigint PRIMARY KEY,
    dn_action  text COLLATE "C" NOT NULL,
    dn_type    text COLLATE "C",
    dn_name    text COLLATE "C",
    dn_message text NOT NULL,
    dn_by      text COLLATE "C" NOT NULL,
    dn_from    text COLLATE "C" NOT NULL,
    dn_on      timestamptz NOT NULL,
    dn_via     text COLLATE "C",
    dn_login   text COLLATE "C",
    dn_count   bigint NOT NULL DEFAULT 1
);
CREATE INDEX ON wallet.denials (dn_name, dn_on) WHERE dn_action = 'login';
CREATE SEQUENCE wallet.denials_ids OWNED BY wallet.denials.dn_id;
COMMENT ON SEQUENCE wallet.denials_ids IS 'Ids of denials.';
CALL wallet.describe('wallet.denials', 'Every refusal, though each raised an error and rolled back.',
    'dn_id', 'Rises with each row.',
    'dn_action', 'What was tried, such as get, store or acl add.',
    'dn_type', 'The object''s type, or NULL if the target was not an object.',
    'dn_name', 'The name of the object, ACL or other target.',
    'dn_message', 'Why it was refused.',
    'dn_by', 'The principal who was refused.',
    'dn_from', 'From which host.',
    'dn_on', 'When.',
    'dn_via', 'Who acted on that principal''s behalf, if anyone did.',
    'dn_login', 'The database role that was logged in, whoever it acted as. NULL in a row from version 0.1.0 or an import.',
    'dn_count', 'How many refusals the row stands for. Only a row whose action is over quota has more than 1.');
CALL wallet.secure('wallet.denials', readers => '(SELECT wallet.caller_is_auditor())', writers => NULL);
