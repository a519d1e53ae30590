// 3MF files with more than plain meshes.
import { box } from '../support/shapes.ts';
import { model3mf } from './files.ts';

const tags = (name, keys, values) =>
  Array.from(
    { length: values.length / 3 },
    (_, i) => `<${name} ${keys.map((key, k) => `${key}="${values[3 * i + k]}"`).join(' ')}/>`,
  ).join('\n');
const vertices = (positions) => `<vertices>${tags('vertex', ['x', 'y', 'z'], positions)}</vertices>`;

export function mesh3mf(...boxes) {
  const corners = boxes.flatMap(({ triangles }, i) => Array.from(triangles, (index) => index + 8 * i));
  const positions = boxes.flatMap((each) => [...each.positions]);
  return `<mesh>${vertices(positions)}<triangles>${tags('triangle', ['v1', 'v2', 'v3'], corners)}</triangles></mesh>`;
}

const cube = (side) => box([0, 0, 0], [side, side, side]);
const named = (name) => `<metadata key="name" value="${name}"/>`;
const PARTS = [
  { name: 'Plate', side: 1, prusa: 'ModelPart', bambu: 'normal_part' },
  { name: 'Hole', side: 2, prusa: 'NegativeVolume', bambu: 'negative_part' },
  { name: 'Dense', side: 3, prusa: 'ParameterModifier', bambu: 'modifier_part' },
  { name: 'Block', side: 3, prusa: 'SupportBlocker', bambu: 'support_blocker' },
  { name: 'Prop', side: 3, prusa: 'SupportEnforcer', bambu: 'support_enforcer' },
];

export function prusaProject() {
  const volumes = PARTS.map(({ name, prusa }, i) => {
    const type = `<metadata type="volume" key="volume_type" value="${prusa}"/>`;
    return `<volume firstid="${12 * i}" lastid="${12 * i + 11}">${named(name)}${type}<mesh edges_fixed="0"/></volume>`;
  });
  const lid = `<object id="2">${named('Lid')}<volume firstid="0" lastid="11">${named('lid.stl')}</volume></object>`;
  return {
    '3D/3dmodel.model': model3mf(
      `<object id="1">${mesh3mf(...PARTS.map(({ side }) => cube(side)))}</object><object id="2">${mesh3mf(cube(1))}</object>`,
      '<item objectid="1"/><item objectid="2"/>',
    ),
    'Metadata/Slic3r_PE_model.config': `<config><object id="1">${named('Thing')}${volumes.join('')}</object>${lid}</config>`,
  };
}

/** Parts of one size share an object. */
export function bambuProject() {
  const component = (id) => `<component p:path="/3D/Objects/object_1.model" objectid="${id}"/>`;
  const group = (id, sides) => `<object id="${id}"><components>${sides.map(component).join('')}</components></object>`;
  const meshes = [1, 2, 3].map(
    (id) => `<object id="${id}" type="${id > 1 ? 'other' : 'model'}">${mesh3mf(cube(id))}</object>`,
  );
  const parts = PARTS.map(({ name, side, bambu }) => `<part id="${side}" subtype="${bambu}">${named(name)}</part>`);
  const lid = `<object id="5">${named('Lid')}<part id="1" subtype="normal_part">${named('lid.stl')}</part></object>`;
  return {
    '3D/3dmodel.model': model3mf(
      group(
        4,
        PARTS.map(({ side }) => side),
      ) + group(5, [1]),
      '<item objectid="4"/><item objectid="5"/>',
    ),
    '3D/Objects/object_1.model': model3mf(meshes.join(''), ''),
    'Metadata/model_settings.config': `<config><object id="4">${named('Thing')}${parts.join('')}</object>${lid}<plate>${named('Plate 1')}</plate></config>`,
  };
}

/** Vertex 1 is 7 from vertex 0, and vertex 2 is 0.1 from it. Object 2 is there to clip. */
export function latticeModel(attributes, beams, balls = '') {
  const lattice = `<b:beamlattice ${attributes}><b:beams>${beams}</b:beams><b2:balls>${balls}</b2:balls></b:beamlattice>`;
  const mesh = `<mesh>${vertices([0, 0, 0, 2, 3, 6, 0.1, 0, 0])}<triangles/>${lattice}</mesh>`;
  return model3mf(
    `<object id="2" name="Clip">${mesh3mf(cube(2))}</object><object id="1" name="Lattice">${mesh}</object>`,
  );
}

const squares = [
  ['', ''],
  ['pid="11" p1="0"', 'pid="11" p1="0" p2="0" p3="1"'],
  ['pid="13" p1="0" p2="1" p3="2"', 'pid="13" p1="0" p2="2" p3="3"'],
  ['pid="14" p1="0"', ''],
  ['', 'pid="15" p1="0"'],
].map(([first, second], i) => ({
  points: [2 * i, 0, 0, 2 * i + 1, 0, 0, 2 * i + 1, 1, 0, 2 * i, 1, 0],
  faces: `<triangle v1="${4 * i}" v2="${4 * i + 1}" v3="${4 * i + 2}" ${first}/><triangle v1="${4 * i}" v2="${4 * i + 2}" v3="${4 * i + 3}" ${second}/>`,
}));

/** Five unit squares, two apart along x, each coloured in another way. */
export const colouredModel = model3mf(`
<basematerials id="10"><base name="Red" displaycolor="#C81E1E"/><base name="Blue" displaycolor="#1e1ec800"/></basematerials>
<m:colorgroup id="11"><m:color color="#1EC81E"/><m:color color="#808080FF"/></m:colorgroup>
<m:texture2d id="12" path="/3D/paint.png" tilestyleu="clamp"/>
<m:texture2dgroup id="13" texid="12">${['0 0', '1 0', '1 1', '0 1'].map(([u, , v]) => `<m:tex2coord u="${u}" v="${v}"/>`).join('')}</m:texture2dgroup>
<m:compositematerials id="14" matid="10" matindices="0 1"><m:composite values="0.5 0.5"/></m:compositematerials>
<m:multiproperties id="15" pids="10 11"><m:multi pindices="0 1"/></m:multiproperties>
<object id="1" pid="10" pindex="1"><mesh>${vertices(squares.flatMap(({ points }) => points))}
<triangles>${squares.map(({ faces }) => faces).join('')}</triangles></mesh></object>`);
