// Generated biomedical prose: templates filled with names. The statements are made up.
import type { Random } from 'morphrank';
import type { Example } from './src/model.js';

/** Paragraphs of sentences. */
export type Article = string[][];

type Names = Record<string, string[]>;

const names = (genes: string, diseases: string, drugs: string): Names => ({
  GENE: genes.split(', '),
  DISEASE: diseases.split(', '),
  DRUG: drugs.split(', '),
});

const TRAINING_NAMES = names(
  'BRCA1, TP53, EGFR, KRAS, HER2, IL-2, IL-10, CD4, p21, mTOR, Cdk4, Bcl-2, STAT3, NF-κB, cyclin D1, ' +
    'protein kinase C, insulin receptor, tumour necrosis factor, epidermal growth factor, MYC, caspase 3, JAK2, TGF-β',
  "breast cancer, lung cancer, melanoma, lymphoma, acute myeloid leukaemia, type 2 diabetes, asthma, Crohn's disease, " +
    'rheumatoid arthritis, hepatitis B, cystic fibrosis, colitis, glioma, anaemia, heart failure, tuberculosis, renal carcinoma',
  'imatinib, gefitinib, cisplatin, tamoxifen, rituximab, infliximab, metformin, aspirin, rapamycin, doxorubicin, ' +
    'methotrexate, prednisone, retinoic acid, insulin, paclitaxel, vitamin D, atorvastatin, valproic acid, penicillin',
);

// About half of the names in each article are new to the model.
export const ONCOLOGY = names(
  'BRCA2, TP53, EGFR, PTEN, p53, mTOR, Cdk6, cyclin E1, epidermal growth factor, ALK',
  'breast cancer, ovarian cancer, melanoma, sarcoma, chronic myeloid leukaemia, glioma, neuroblastoma, renal carcinoma',
  'imatinib, erlotinib, carboplatin, tamoxifen, trastuzumab, retinoic acid, paclitaxel, bleomycin',
);
export const IMMUNOLOGY = names(
  'IL-6, IL-10, CD8, STAT3, NF-κB, TLR4, tumour necrosis factor, caspase 1, JAK2, IFN-γ',
  "asthma, Crohn's disease, Graves' disease, psoriasis, rheumatoid arthritis, hepatitis C, dermatitis, type 1 diabetes",
  'infliximab, adalimumab, methotrexate, prednisone, tofacitinib, vitamin D, folic acid, cortisone',
);

const TRAINING_TEMPLATES = [
  'Mutations in GENE are common in patients with DISEASE.',
  'GENE binds to GENE and blocks its transport to the nucleus.',
  'Treatment with DRUG lowered the expression of GENE by 42.5% (Fig. 2).',
  'We gave DRUG or placebo to 1,200 adults with DISEASE.',
  'DRUG is an inhibitor of GENE that was first approved for DISEASE.',
  'Earlier work by Lee et al. (2009) linked the loss of GENE to DISEASE.',
  'Does GENE drive the progression of DISEASE?',
  'Levels of GENE were higher in DISEASE than in healthy tissue (p < 0.05).',
  'Some agents, e.g. DRUG and DRUG, act on the liver.',
  'The samples were washed in PBS and stored for 24 hours.',
  'DISEASE remains a major cause of death, and the response to DRUG varies.',
  'Cells that lack GENE showed long-term resistance to DRUG.',
  'The diagnosis of DISEASE was confirmed by an independent analysis of DNA.',
];
const ARTICLE_TEMPLATES = [
  ...TRAINING_TEMPLATES,
  'GENE was cloned and expressed in E. coli with the help of GENE.',
  'Survival in DISEASE improved with DRUG vs. DRUG (see Figs. 3 and 4).',
  'One report called GENE "the key to DISEASE."',
  'Neither DRUG nor DRUG changed the activity of GENE in mice!',
  'The role of GENE, GENE and GENE in DISEASE is unclear.',
  '(The dose of DRUG was approx. 2.5 mg in the first week.)',
];

function fill(template: string, nameOf: (type: string) => string): Example {
  const stretches = template
    .split(/(GENE|DISEASE|DRUG)/)
    .map((part, i) => (i % 2 === 0 ? { text: part } : { text: nameOf(part), type: part }))
    .filter(({ text }) => text !== '');
  stretches[0].text = stretches[0].text.replace(/^[a-z]+\b/, (word) => word[0].toUpperCase() + word.slice(1));
  return stretches;
}

/** The same sentences every time: each template twelve times, with the names taken in turn. */
export function trainingExamples(): Example[] {
  const used: Record<string, number> = { GENE: 0, DISEASE: 0, DRUG: 0 };
  const next = (type: string) => TRAINING_NAMES[type][used[type]++ % TRAINING_NAMES[type].length];
  return TRAINING_TEMPLATES.flatMap((template) => Array.from({ length: 12 }, () => fill(template, next)));
}

export function randomExample(random: Random, field: Names): Example {
  return fill(random.pick(ARTICLE_TEMPLATES), (type) => random.pick(field[type]));
}

/** An article of one field, as five sections of three to five paragraphs. */
export function randomSections(random: Random, field: Names): Article[] {
  const several = <T>(make: () => T) => Array.from({ length: random.int(3, 5) }, make);
  const sentence = () =>
    randomExample(random, field)
      .map(({ text }) => text)
      .join('');
  return Array.from({ length: 5 }, () => several(() => several(sentence)));
}
