// A user's CommonJS program. The checks compile it against the installed packages and run it.
import RBush = require('@quoin/rbush');

const box: RBush.BBox = { minX: 0, minY: 0, maxX: 1, maxY: 1 };
const root: RBush.RBushNode<RBush.BBox> = new RBush().insert(box).toJSON();
console.log(root.children[0] === box ? 'ok' : root);
