// What a header in a common European language says of its column. The patterns are for `headerWords`.

import { wordsOf } from "../prepare/folding.ts";
import { inLatin } from "../prepare/scripts.ts";

/** In lower-case Latin letters, with no accents, and with spaces between words, also those of camelCase. */
export const headerWords = (header: string): string =>
  wordsOf(header.replace(/(\p{Ll})(\p{Lu})/gu, "$1 $2"))
    .split(" ")
    .map(inLatin)
    .join(" ");

export const HEADER = {
  givenName:
    /^(first|given|fore|christian|vor|voor|for|etu|kereszt) ?(names?|namen?|naam|namn|navn|nimi|nev)( \d)?$|^(prenoms?|imya|onoma|imie|jmeno|nombre de pila|primeiro nome)$/,
  surname:
    /\b((last|family|sur|nach|familien|achter|efter|etter) ?(name|naam|namn|navn)|nom|cognome|apellidos?|apelido|sobrenome|nazwisko|familiya|eponymo)\b/,
  /** Beside a surname, these are the given name. */
  besideSurname: /^(name|nome|nombre|naam|first|given|initials?|initiales?|iniziali?|initialen|voorletters)$/,
  /** Whom a thing is by, or where it belongs. */
  group:
    /\b(aut(h?or|ore|eur)|artist[ae]?|direct(or|eur)|regist[ae]|supervisor|publisher|editore|verlag|brand|mar(ca|que|ke)|manufacturer|hersteller|county|district|regione?|provinc(e|ia))\b/,
  birth:
    /birth|\b(dob|yob|born|geb|gebdat|naiss|nac|nasc|nato|ddn)\b|nascita|naissance|nacimiento|nascimento|geburt|geboorte|fodsel|fodelse|urodzeni|rozhdeni|gennisis/,
  person:
    /\b(full ?name|nominativo|nombre completo|nome completo|nom complet|patient|paziente|paciente|fio)\b/,
  age: /\b(age|eta|alter|edad|idade|leeftijd|wiek|alder)\b/,
  title:
    /\b(name|title|nom|titre|nome|titolo|denominazione|ragione sociale|nombre|titulo|naam|titel|firma?|company)\b/,
  sex: /\b(sex[eo]?|gender|sesso|geschlecht|geslacht|kon|plec|pol|fylo)\b/,
  address:
    /address(?!ee)|street|indirizzo|adres(?!sat)|strasse|straat|\b(via|rue|calle|direccion|morada|ulica)\b/,
  postcode: /post ?(al )?code|\b(zip|cap|plz|cp|(code|codigo) postal|kod pocztowy)\b|postleitzahl/,
  town: /\b(city|town|comune|citta|ville|commune|ort|wohnort|stadt|ciudad|municipio|cidade|plaats|miasto)\b/,
  phone: /phone|telefo|\b(tel|mobile|cell|cellulare|handy|movil|portable)\b/,
  email: /mail|courriel|correo/,
  year: /\b(y|yy|yyyy|yr|aa|aaaa|an|ano|anio|rok|ar)\b|year|anno|annee|jahr|jaar/,
  month: /\b(m|mm|mon|mth|mes)\b|month|mese|mois|monat|maand|miesiac|manad/,
  day: /\b(d|dd|gg|jj|dia)\b|day\b|giorno|jour|tag\b|dag\b|dzien/,
};

/** The header of a title in the narrow sense, such as a book has. */
export const WORK_TITLE = /^(title|titre|titolo|titulo|titel)$/;

/** The usual words and initials for the sexes, in standard form. */
export const SEX = /^([mfwkhz]|male|female|maschio|femmina|homme|femme|mannlich|weiblich|hombre|mujer)$/;

export const isNameHeader = (header: string): boolean =>
  [HEADER.title, HEADER.givenName, HEADER.surname].some((pattern) => pattern.test(headerWords(header)));
