// The built-ins whose results depend on the engine, or that the IR cannot say.
import { BINARY, BOOLEAN, DOUBLE, INT, STRING, UNKNOWN } from '../../../../src/ir/types.js';
import type { FunctionGroup } from '../../../../src/lower/scalar/definition.js';
import { unportable, unportableAggregate } from '../../../../src/lower/scalar/verbatim.js';
import { MILLISECOND_TIMESTAMP } from './time.js';

export const FLINK_UNPORTABLE: FunctionGroup = {
  [`typeof sha224 sha384 sha512 to_base64 from_base64 decode current_database json_query
    json_array json_string json_quote json_unquote`]: unportable(STRING),
  hash_code: unportable(INT),
  tanh: unportable(DOUBLE),
  'is_alpha is_decimal is_digit json_exists': unportable(BOOLEAN),
  'encode unhex': unportable(BINARY),
  current_watermark: unportable(MILLISECOND_TIMESTAMP),
  'current_time localtime map_union json parse_json try_parse_json': unportable(UNKNOWN),
  'json_objectagg json_arrayagg': unportableAggregate(STRING),
  collect: unportableAggregate(UNKNOWN),
};
