import { lettersIn } from "../../prepare/folding.ts";
import { inLatin } from "../../prepare/scripts.ts";

/**
 * Given names with the short or familiar forms that cannot be told from their spelling alone, in English, Italian,
 * Spanish, Portuguese, French, German, Dutch, Polish and Russian. The first of each group is the name in full.
 */
const COMMON = `
abigail abby abbie gail; abraham abe bram; adelheid heidi; agnes aggie; agnieszka aga; albert al bert bertie;
alberto beto; alejandro alex ale; aleksandr sasha shura sanya; aleksandra ola sasha shura; aleksander olek;
aleksey alyosha lyosha; alessandra sandra ale; alessandro sandro ale alex; alexander alex alec al sandy xander sascha;
alexandra alex sandra sandy lexi; alfred alf alfie fred al; alice allie ally; alison ali allie; amanda mandy;
amelia millie amy; anastasia nastya stacy; anatoliy tolya; andrew andy drew; angela angie; ann annie nancy nan;
anna annie ania anya; anne annie nancy; anthony tony ant; antonio tonio tonino toni nino tono; archibald archie;
arnold arnie; arthur art artie; augustus gus; barbara barb babs barbie basia; bartholomew bart;
beatrice bea trixie bice; benjamin ben benny benji; bernard bernie barney; bernhard bernd; boris borya; bradley brad;
bridget biddy bridie; calvin cal; cameron cam; caroline carrie carol caro; cassandra cassie cass;
catherine cathy kate katie kitty cath; charles charlie chuck chas; charlotte lottie charlie lotte; chester chet;
christina chris tina chrissy; christine chris chrissie tina; christopher chris kit; clifford cliff;
concepcion concha conchita; concetta tina; constance connie; cornelis kees cees; cornelius neil con;
cynthia cindy; daniel dan danny dani; danielle dani; david dave davy davey; deborah deb debbie; dennis denny;
dmitriy dima mitya; dolores lola loli; domenico mimmo mimo; donald don donnie; dorothy dot dottie dolly;
douglas doug; edmund ed eddie ned ted; eduardo lalo edu; edward ed eddie eddy ted teddy ned; edwin ed eddie;
ekaterina katya; eleanor ellie nell nellie nora; elena lena; elisabeth lisa liesel elsa betty;
elisabetta betta elisa; elizabeth liz lizzie beth betty betsy bess bessie eliza libby lisa; elzbieta ela;
emily em emmy millie; enrique quique kike; eugene gene; evelyn evie; evgeniy zhenya; ferdinando nando;
fernando nando; filippo pippo; florence flo florrie flossie; frances fran fanny frankie;
francesco franco checco ciccio; francis frank frankie; francisca paca paquita; francisco paco pancho curro chico;
franklin frank; frederick fred freddie freddy; friedrich fritz; gabriel gabe; gabriella gabby gabi; galina galya;
geoffrey geoff jeff; george georgie; georgina georgie gina; gerald gerry jerry; gerhard gerd; gertrude gertie trudy;
gilbert gil bert; gillian gill jill; giovanna gianna vanna; giovanni gianni vanni nanni;
giuseppe beppe peppe pino peppino; giuseppina pina giusy; gregory greg; grigoriy grisha; guadalupe lupe lupita;
guillermo memo; gwendolyn gwen; harold harry hal; harriet hattie; heinrich heinz heiner; helen nell nellie;
hendrik henk; henry harry hank hal; herbert herb bert; howard howie; ignacio nacho; irina ira; isaac ike;
isabella bella izzy isa; isabelle izzy belle; ivan vanya; jacob jake; jacobus jaap koos; jacqueline jackie;
jakub kuba; james jim jimmy jimmie jamie; jan janek; janet jan; jeffrey jeff; jennifer jen jenny jenn;
jeremiah jerry; jerome jerry; jerzy jurek; jessica jess jessie; jesus chus chucho; joachim achim jochen;
joanna jo asia; johanna hanna hanne; johannes hans hannes jan; john jack johnny johnnie; jonathan jon jonny;
jose pepe ze; josef sepp jupp; josefa pepa pepita; joseph joe joey; josephine jo josie; joshua josh; judith judy;
katarzyna kasia; katharina kathi katja kathe; katherine kate kathy katie kitty kay; kathleen kathy kate;
kathryn kathy kate katie; kenneth ken kenny; kimberly kim; konstantin kostya; krzysztof krzysiek; laurence larry laurie;
lawrence larry laurie; leonard len lenny leo; leonardo leo; lorenzo renzo; louis lou louie; lucinda lucy cindy;
luigi gigi gino; lyudmila lyuda mila; madeleine maddie; magdalena magda lena; malgorzata gosia; manuel manolo manu;
margaret maggie meg peggy peg marge margie madge daisy rita; margarete grete gretel; margherita rita; maria masha;
martha marty mattie patsy; martin marty; mary molly polly mae mamie; matilda tilly mattie; matthew matt matty;
maximilian max; melissa mel missy; mercedes merche; michael mike mikey mick mickey; michelle shelly; mikhail misha;
mildred millie; mitchell mitch; nadezhda nadya; natalia natasha; nathan nate nat; nathaniel nate nat nathan;
nicholas nick nicky; nicole nikki nicky; nikolaus klaus; nikolay kolya; norman norm; olga olya; oliver ollie;
olivia liv livvy; pamela pam; patricia pat patty patsy tricia trish; patrick pat paddy; pavel pasha;
penelope penny; peter pete; philip phil pip; phillip phil; pilar pili; piotr piotrek; pyotr petya; rafael rafa;
randolph randy; raymond ray; rebecca becky becca; reginald reg reggie; richard dick rick ricky rich richie;
robert bob bobby bobbie rob robbie bert; roberta bobbie; rodney rod; ronald ron ronnie; rosario charo;
rosemary rose rosie; rudolf rudi; russell russ; salvatore salvo toto turi; samantha sam sammy; samuel sam sammy;
sandra sandy; sarah sally sadie; sebastian seb basti; sergey seryozha; sidney sid; sophia sophie; stanislaw staszek;
stanley stan; stephanie steph steffi; stephen steve stevie; steven steve stevie; stuart stu; susan sue susie suzy;
susanne susi; svetlana sveta; tatiana tanya; terence terry; teresa terry tess tere; theodore theo ted teddy;
theresa terry tess tessa; thomas tom tommy; timothy tim timmy; tobias toby; tomasz tomek; ursula uschi ulla ursel;
valerie val; vasiliy vasya; veronica ronnie; victor vic; victoria vicky vicki tori; vincent vince vinnie;
vincenzo enzo; virginia ginny; vladimir vova volodya; walter walt wally; wilhelm willi; wilhelmina mina minnie;
willem wim; william bill billy billie will willie willy liam; winifred winnie; wojciech wojtek; zachary zach zack;
zbigniew zbyszek`;

const GROUPS = COMMON.split(";").map((group) => group.trim().split(/\s+/));
const NAMES = new Set(GROUPS.flat());

/** Tells whether a word in standard form is a known given name. The list of them is large, and is loaded on first use. */
export async function givenNameTest(): Promise<(word?: string) => boolean> {
  const { getGender } = (await import("gender-detection-from-name")).default;
  return (word = "") => word.length > 1 && (getGender(word) !== "unknown" || NAMES.has(word));
}

/**
 * Tells whether two names in standard form can be one person's: they stand in one group. Each of `own` is a further
 * group, with commas between its names.
 */
export function nicknameTest(own: readonly string[] = []): (x: string, y: string) => boolean {
  const groups = [
    ...GROUPS,
    ...own.map((group) =>
      group
        .split(",")
        .map(lettersIn)
        .flatMap((name) => [name, inLatin(name)]),
    ),
  ];
  const others = new Map<string, Set<string>>();
  for (const group of groups)
    for (const name of group) others.set(name, new Set([...(others.get(name) ?? []), ...group]));
  return (x, y) => others.get(x)?.has(y) ?? false;
}
