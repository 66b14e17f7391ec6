CREATE TABLE wallet.issuers (
    is_id            integer PRIMARY KEY,
    is_prefix        text COLLATE "C" NOT NULL UNIQUE REFERENCES wallet.namespaces ON DELETE RESTRICT,
    is_issuer        text COLLATE "C" NOT NULL,
    is_audience      text COLLATE "C" NOT NULL,
    is_keys          jsonb,
    is_keys_url      text,
    is_subject_claim text NOT NULL,
    UNIQUE (is_issuer, is_audience)
);
CREATE SEQUENCE wallet.issuer_ids AS integer OWNED BY wallet.issuers.is_id;
COMMENT ON SEQUENCE wallet.issuer_ids IS 'Ids of issuers.';
CALL wallet.describe('wallet.issuers', 'The providers whose JWTs prove principals. A superuser adds one with wallet_issuer_register.',
    'is_id', 'Each registration has a new id, so that the logins under the last one end.',
    'is_prefix', 'The namespace of its principals.',
    'is_issuer', 'What the claim iss must be.',
    'is_audience', 'What the claim aud must be, or hold.',
    'is_keys', 'Its public keys, as a JWK set.',
    'is_keys_url', 'Where it publishes its keys.',
    'is_subject_claim', 'The claim whose value follows the prefix in the principal.');
CALL wallet.secure('wallet.issuers', readers => '(SELECT wallet.caller_is_auditor())', writers => NULL, signal => 'config_signal');
CREATE TRIGGER record_row AFTER INSERT OR UPDATE OR DELETE ON wallet.issuers
    FOR EACH ROW EXECUTE FUNCTION wallet.record_row();

CREATE TABLE wallet.issuer_secrets (
    ik_issuer integer PRIMARY KEY REFERENCES wallet.issuers ON DELETE CASCADE,
    ik_key    integer NOT NULL,
    ik_data   bytea NOT NULL
);
ALTER TABLE wallet.issuer_secrets ALTER ik_data SET STATISTICS 0;
CALL wallet.describe('wallet.issuer_secrets', 'The HMAC keys that issuers share with the wallet, encrypted. Superusers only.',
    'ik_issuer', 'The issuer.',
    'ik_key', 'The data key that encrypted them.',
    'ik_data', 'A format byte, a nonce, and the ciphertext of a JWK set, which is bound to the issuer.');
CALL wallet.secure('wallet.issuer_secrets', readers => NULL, writers => NULL, signal => 'config_signal');

CREATE TABLE wallet.tokens (
    tk_id          bigint PRIMARY KEY,
    tk_principal   text COLLATE "C" NOT NULL,
    tk_hash        bytea NOT NULL UNIQUE,
    tk_expires     timestamptz NOT NULL,
    tk_revoked     boolean NOT NULL,
    tk_password_on timestamptz,
    -- No foreign keys: a token ends when either row goes, even if it was being made at that moment.
    tk_parent      bigint,
    tk_issuer      integer,
    tk_comment     text,
    tk_created_by  text COLLATE "C" NOT NULL,
    tk_created_on  timestamptz NOT NULL
);
CREATE INDEX ON wallet.tokens (tk_principal);
CREATE INDEX ON wallet.tokens (tk_expires);
ALTER TABLE wallet.tokens ALTER tk_hash SET STATISTICS 0;
CREATE SEQUENCE wallet.token_ids OWNED BY wallet.tokens.tk_id;
COMMENT ON SEQUENCE wallet.token_ids IS 'Ids of tokens.';
CALL wallet.describe('wallet.tokens', 'The wallet''s own tokens. Superusers only: wallet_token_list shows them to others.',
    'tk_id', 'Permanent id, assigned by the wallet.',
    'tk_principal', 'Whom it proves.',
    'tk_hash', 'The SHA-256 digest of the token.',
    'tk_expires', 'When it ends, or was revoked. The row stays for a day after that.',
    'tk_revoked', 'Whether it has been revoked.',
    'tk_password_on', 'When the user''s password had last been set. The token ends if that changes.',
    'tk_parent', 'The token with which its maker was logged in.',
    'tk_issuer', 'The issuer of the JWT with which its maker was logged in.',
    'tk_comment', 'What it is for.',
    'tk_created_by', 'Who made it.',
    'tk_created_on', 'When.');
CALL wallet.secure('wallet.tokens', readers => NULL, writers => NULL, signal => 'user_signal');
