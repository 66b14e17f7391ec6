DROP PROCEDURE wallet.describe, wallet.secure, wallet.secure_for_admins, wallet.revoke_all;

GRANT EXECUTE ON FUNCTION @extschema@.wallet_history_flush, wallet.guard_journals TO PUBLIC;

CREATE EVENT TRIGGER wallet_guard_journal_indexes ON ddl_command_start
    WHEN tag IN ('CREATE INDEX') EXECUTE FUNCTION wallet.guard_journals();
COMMENT ON EVENT TRIGGER wallet_guard_journal_indexes IS 'Refuses an index on a journal.';
CREATE EVENT TRIGGER wallet_guard_journals ON ddl_command_end
    WHEN tag IN ('ALTER TABLE', 'CREATE TRIGGER') EXECUTE FUNCTION wallet.guard_journals();
COMMENT ON EVENT TRIGGER wallet_guard_journals IS 'Refuses a key or a trigger on a journal.';

SELECT wallet.adopt_links();
