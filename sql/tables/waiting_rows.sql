CREATE TABLE wallet.waiting_rows (
    wr_table     regclass NOT NULL,
    wr_link      integer REFERENCES wallet.links ON DELETE CASCADE,
    wr_state     text NOT NULL CHECK (wr_state IN ('required', 'new', 'waiting', 'held', 'orphaned', 'duplicate')),
    wr_type      integer NOT NULL,
    wr_key       text COLLATE "C" NOT NULL,
    wr_child     integer REFERENCES wallet.scopes ON DELETE CASCADE,
    wr_source    text COLLATE "C",
    wr_username  text COLLATE "C",
    wr_user      integer REFERENCES wallet.users ON DELETE CASCADE,
    wr_role      integer REFERENCES wallet.roles ON DELETE CASCADE,
    wr_role_name text COLLATE "C",
    wr_group     text COLLATE "C",
    wr_expires   timestamptz
);
ALTER TABLE wallet.waiting_rows REPLICA IDENTITY FULL;
-- A hash takes a key of any length.
CREATE INDEX ON wallet.waiting_rows USING hash (wr_key);
CREATE INDEX ON wallet.waiting_rows (wr_link, wr_source);
CREATE INDEX ON wallet.waiting_rows (wr_state);
CREATE INDEX ON wallet.waiting_rows (wr_child) WHERE wr_child IS NOT NULL;
CREATE INDEX ON wallet.waiting_rows (wr_username) WHERE wr_username IS NOT NULL;
CREATE INDEX ON wallet.waiting_rows (wr_user) WHERE wr_user IS NOT NULL;
CALL wallet.describe('wallet.waiting_rows', 'The roles, memberships and parents that linked rows name, and that the wallet has not given.',
    'wr_table', 'The linked table.',
    'wr_link', 'The link. NULL in what is remembered of an unlinked table.',
    'wr_state', 'waiting: given once what it names exists. held: given only by wallet_link_sync. orphaned: its user was deleted. The others end with their transaction.',
    'wr_type', 'The type of the scope or parent that the row names.',
    'wr_key', 'Its key.',
    'wr_child', 'For a parent: the row''s own scope.',
    'wr_source', 'For a role: a digest of the row''s values.',
    'wr_username', 'For a role: the username that the row has.',
    'wr_user', 'The user whom that name meant, if known.',
    'wr_role', 'The role, if known.',
    'wr_role_name', 'Otherwise, the role as the row spells it.',
    'wr_group', 'The group that is to hold the role or, if there is no role, that the user is to be in.',
    'wr_expires', 'When the role is to end.');
CALL wallet.secure('wallet.waiting_rows', readers => '(SELECT wallet.caller_is_auditor())', writers => NULL);
