CREATE TABLE wallet.data_keys (
    dk_id         integer PRIMARY KEY,
    dk_wrapped    bytea NOT NULL,
    dk_created_on timestamptz NOT NULL,
    dk_label      bytea NOT NULL
);
ALTER TABLE wallet.data_keys ALTER dk_wrapped SET STATISTICS 0;
CALL wallet.describe('wallet.data_keys', 'The keys that encrypt secrets, each wrapped by the master key. Superusers only.',
    'dk_id', 'The key''s id. The highest encrypts new data.',
    'dk_wrapped', 'A format byte, a nonce, and the key encrypted with the master key.',
    'dk_created_on', 'When the key was made.',
    'dk_label', 'Random bytes by which a connection knows a key that it has unwrapped before.');
CALL wallet.secure('wallet.data_keys', readers => NULL, writers => NULL, signal => 'config_signal');

CREATE TABLE wallet.object_versions (
    -- No foreign key: it is the id of an object, or of a destroyed one that is kept.
    ov_object  bigint NOT NULL,
    ov_version integer NOT NULL CHECK (ov_version > 0),
    -- No foreign key: under REPEATABLE READ it would refuse a key newer than the snapshot, and
    -- no key is ever deleted.
    ov_key     integer NOT NULL,
    ov_by      text COLLATE "C" NOT NULL,
    ov_from    text COLLATE "C" NOT NULL,
    ov_on      timestamptz NOT NULL,
    ov_data    bytea NOT NULL,
    PRIMARY KEY (ov_object, ov_version)
);
CREATE INDEX ON wallet.object_versions (ov_key, ov_object, ov_version);
-- Ciphertext does not compress.
ALTER TABLE wallet.object_versions ALTER ov_data SET STORAGE EXTERNAL, ALTER ov_data SET STATISTICS 0;
CALL wallet.describe('wallet.object_versions', 'The encrypted data of each object. Superusers only.',
    'ov_object', 'The object''s permanent id.',
    'ov_version', 'Counts from 1 for each object.',
    'ov_key', 'The data key that encrypted it.',
    'ov_by', 'Who stored or generated it.',
    'ov_from', 'From which host.',
    'ov_on', 'When.',
    'ov_data', 'A format byte, a nonce, and the ciphertext, which is bound to the object and version.');
CALL wallet.secure('wallet.object_versions', readers => NULL, writers => NULL);
