CREATE TABLE wallet.linked_members (
    lm_group       integer NOT NULL REFERENCES wallet.groups ON DELETE CASCADE,
    lm_user        integer NOT NULL REFERENCES wallet.users ON DELETE CASCADE,
    lm_link        integer NOT NULL REFERENCES wallet.links ON DELETE CASCADE,
    lm_source      text COLLATE "C" NOT NULL,
    lm_former_name text COLLATE "C"
);
CREATE INDEX ON wallet.linked_members (lm_group);
CREATE INDEX ON wallet.linked_members (lm_user);
CREATE INDEX ON wallet.linked_members (lm_link, lm_source);
CALL wallet.describe('wallet.linked_members', 'Who is in each group because of a linked table. Each of its rows gives a row of its own.',
    'lm_group', 'The group.',
    'lm_user', 'A member.',
    'lm_link', 'The link that gave it.',
    'lm_source', 'A digest of the linked row''s values, by which its deletion finds this row even after a rename.',
    'lm_former_name', 'The username that the linked row still has, if its user has been renamed.');
CALL wallet.secure('wallet.linked_members',
    readers => '(SELECT wallet.caller_is_auditor()) OR EXISTS (SELECT FROM wallet.groups WHERE gr_id = lm_group)',
    writers => NULL, signal => 'user_signal');
CREATE TRIGGER record_row AFTER INSERT OR UPDATE OR DELETE ON wallet.linked_members
    FOR EACH ROW EXECUTE FUNCTION wallet.record_row();
