import { ERROR_RATE, spoil } from "../noise.ts";
import { addresses, families } from "../people.ts";
import { entityFile, type Shape, streams, withRepeats } from "../shape.ts";
import { between, words } from "../vocabulary.ts";

const PROVIDERS = words("mail.example post.example inbox.example");
const SECOND_ADDRESS = 0.2;

/** One list of customers, some of whom signed up again. Each e-mail address is made from its owner's name. */
export const customers: Shape = {
  name: "customers",
  overlap: 0.1,
  files(options) {
    const { seed } = options;
    const { count, entities } = withRepeats(options);
    const personOf = families(seed, count, addresses(seed, count));
    const accounts = streams(seed, "accounts");
    return [
      entityFile("a", seed, words("given_name surname email postcode"), entities, (entity, noise) => {
        const { given, surname, postcode } = personOf(entity);
        const random = noise.chance(SECOND_ADDRESS) ? noise : accounts(entity);
        const user = [given, random.pick([".", "_", ""]), surname, between(random, 1, 999)].join("");
        const email = `${user.replaceAll(" ", "").toLowerCase()}@${random.pick(PROVIDERS)}`;
        return [given, surname, email, postcode].map((value) => spoil(value, ERROR_RATE.b, noise));
      }),
    ];
  },
};
